package org.qosbind.internal.model.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the encoding of a file. Thread-safe. */
public final class Encodings {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final Pattern DECLARATION =
      Pattern.compile("<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"']([^\"']*)[\"']");
  private static final int LONGEST_DECLARATION = 500;

  /** Four non-ASCII signs in a row suggest Cyrillic, Greek or Asian text read as Windows-1252. */
  private static final Pattern NOT_WESTERN = Pattern.compile("[\\x{A1}-\\x{FF}]{4}");

  private static final String FIX = " Save the file as UTF-8.";

  private Encodings() {}

  /**
   * The text, without a byte-order mark. What the first bytes show counts most, then an XML
   * declaration. Otherwise it is UTF-8, or failing that Windows-1252.
   *
   * @throws IllegalArgumentException with a message for users, also for a file beyond the limit
   */
  public static String decode(byte[] content, FileKind kind) {
    if (content.length > InputLimits.FILE_BYTES) {
      throw new Mistake(InputLimits.TOO_LARGE);
    }
    kind.requireText(content);
    String text =
        shown(content)
            .or(() -> declared(content))
            .map(charset -> strictly(content, charset))
            .orElseGet(() -> unmarked(content));
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** UTF-16 and UTF-32 show in a byte-order mark, or in the zero bytes of a first Latin letter. */
  private static Optional<Charset> shown(byte[] content) {
    if (content.length < Integer.BYTES) {
      return Optional.empty();
    }
    int four = ByteBuffer.wrap(content).getInt();
    int two = four >>> 16;
    if (two == 0 || (four & 0xFFFF) == 0) {
      return Optional.of(Charset.forName(two == 0 ? "UTF-32BE" : "UTF-32LE"));
    } else if (two == 0xFEFF || content[0] == 0) {
      return Optional.of(UTF_16BE);
    } else if (two == 0xFFFE || content[1] == 0) {
      return Optional.of(UTF_16LE);
    }
    return four >>> 8 == 0xEFBBBF ? Optional.of(UTF_8) : Optional.empty();
  }

  /** Editors keep a Unicode declaration whatever they save, so only a code page is believed. */
  private static Optional<Charset> declared(byte[] content) {
    int length = Math.min(content.length, LONGEST_DECLARATION);
    Matcher declaration = DECLARATION.matcher(new String(content, 0, length, ISO_8859_1));
    if (!declaration.lookingAt()) {
      return Optional.empty();
    }
    Charset charset;
    try {
      charset = Charset.forName(declaration.group(1));
    } catch (IllegalArgumentException e) {
      throw new Mistake(
          "the encoding "
              + Text.quote(declaration.group(1))
              + " is unknown. Declare UTF-8, and save the file so.");
    }
    if (charset.equals(ISO_8859_1) && decodable(content, WINDOWS_1252).whole()) {
      // Windows programs give this name to their own code page, which adds signs such as the euro.
      return Optional.of(WINDOWS_1252);
    }
    return Optional.of(charset).filter(c -> !c.name().contains("UTF") && !c.equals(US_ASCII));
  }

  private static String unmarked(byte[] content) {
    String lenient = new String(content, UTF_8);
    if (lenient.indexOf(0xFFFD) < 0) {
      return lenient;
    }
    // The file may hold the replacement character itself.
    Decoded unicode = decodable(content, UTF_8);
    if (unicode.whole()) {
      return unicode.text();
    }
    long broken = lenient.chars().filter(sign -> sign == 0xFFFD).count();
    long sound = lenient.chars().filter(sign -> sign > 0x7F).count() - broken;
    Decoded western = decodable(content, WINDOWS_1252);
    if (sound >= broken || !western.whole() || NOT_WESTERN.matcher(western.text()).find()) {
      throw new Mistake(
          "line %s is not UTF-8 text, and the file does not look like Windows-1252 either.%s"
              .formatted(unicode.lastLine(), FIX));
    }
    return western.text();
  }

  private static String strictly(byte[] content, Charset charset) {
    Decoded decoded = decodable(content, charset);
    if (!decoded.whole()) {
      throw new Mistake("line " + decoded.lastLine() + " is not " + charset + " text." + FIX);
    }
    return decoded.text();
  }

  private static Decoded decodable(byte[] content, Charset charset) {
    CharBuffer text = CharBuffer.allocate(content.length);
    boolean whole = charset.newDecoder().decode(ByteBuffer.wrap(content), text, true).isUnderflow();
    return new Decoded(text.flip().toString(), whole);
  }

  /** The text up to the first byte that does not fit the encoding. */
  private record Decoded(String text, boolean whole) {
    long lastLine() {
      return (text + " ").lines().count();
    }
  }
}
