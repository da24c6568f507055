package org.qosbind.internal.model.text;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tidies users' text on the way in, and keeps it harmless on the way out. */
public final class Text {
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\x{FEFF}\\x{200B}\\x{200E}\\x{200F}\\x{2060}\\x{AD}]");

  private Text() {}

  /**
   * The text with URLs masked, control characters escaped, and its middle cut beyond {@code limit}
   * signs.
   */
  public static String line(String text, int limit) {
    StringBuilder line = new StringBuilder();
    Endpoints.maskedIn(text).codePoints().forEach(sign -> escape(sign, line));
    if (line.codePointCount(0, line.length()) > limit) {
      int kept = (limit - 3) / 2;
      int end = line.offsetByCodePoints(line.length(), -kept);
      line.replace(line.offsetByCodePoints(0, kept), end, "...");
    }
    return line.toString();
  }

  private static void escape(int sign, StringBuilder line) {
    switch (Character.getType(sign)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          line.append(sign == '\n' ? "\\n" : String.format("\\u%04x", sign));
      default -> line.appendCodePoint(sign);
    }
  }

  /** Users' text as it stands in a message. */
  public static String quote(String text) {
    return "'" + line(text, 100) + "'";
  }

  /** The text with one plain space for each run of spaces of any kind, and none at its ends. */
  public static String tidy(@Nullable String text) {
    if (text == null) {
      return "";
    }
    return isTidyAscii(text)
        ? text
        : SPACE.matcher(INVISIBLE.matcher(text).replaceAll("")).replaceAll(" ").strip();
  }

  private static boolean isTidyAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      char sign = text.charAt(i);
      boolean spare =
          sign == ' ' && (i == 0 || i == text.length() - 1 || text.charAt(i - 1) == ' ');
      if (spare || sign < ' ' || sign > '~') {
        return false;
      }
    }
    return true;
  }

  public static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
