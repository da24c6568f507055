package org.qosbind.internal.runtime.support;

import java.util.List;
import java.util.regex.Pattern;

/** Puts users' text into logs and exceptions so that it cannot forge a line. */
public final class Messages {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  private Messages() {}

  /** A heading with the number of mistakes, and one line for each. */
  public static String list(String heading, List<String> mistakes) {
    StringBuilder text = new StringBuilder(heading);
    text.append(" (").append(mistakes.size());
    text.append(mistakes.size() == 1 ? " mistake):" : " mistakes):");
    mistakes.forEach(mistake -> text.append("\n- ").append(oneLine(mistake)));
    return text.toString();
  }

  /** An exception and its root cause, on one line. */
  public static String cause(Throwable thrown) {
    Throwable root = thrown;
    for (int depth = 0; depth < 20 && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    return oneLine(root.equals(thrown) ? thrown.toString() : thrown + ": " + root);
  }

  public static String oneLine(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }
}
