package org.qosbind.internal.runtime.support;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Endpoints;

/** Puts users' text into logs and exceptions so that it cannot forge a line. */
public final class Messages {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  private static final int DEEPEST_CAUSE = 100;

  private Messages() {}

  /** A heading with the number of mistakes, and one line for each. */
  public static String list(String heading, List<String> mistakes) {
    StringBuilder text = new StringBuilder(heading);
    text.append(" (").append(mistakes.size());
    text.append(mistakes.size() == 1 ? " mistake):" : " mistakes):");
    mistakes.forEach(mistake -> text.append("\n- ").append(oneLine(mistake)));
    return text.toString();
  }

  /** The first parts, separated by semicolons, and how many more there are. */
  public static String some(List<String> parts, int most) {
    String first = String.join("; ", parts.subList(0, Math.min(parts.size(), most)));
    return parts.size() > most ? first + "; and " + (parts.size() - most) + " more" : first;
  }

  /** An exception and its root cause, on one line. */
  public static String cause(Throwable thrown) {
    Throwable root = causes(thrown).reduce(thrown, (outer, inner) -> inner);
    return oneLine(root.equals(thrown) ? thrown.toString() : thrown + ": " + root);
  }

  /** As Java prints it, but with each message on one line. */
  static String stackTrace(Throwable thrown) {
    return causes(thrown)
        .map(
            each ->
                Stream.of(each.getStackTrace())
                    .map(frame -> "\n\tat " + frame)
                    .collect(Collectors.joining("", oneLine(each.toString()), "")))
        .collect(Collectors.joining("\nCaused by: "));
  }

  /** The exception and its causes, from the outside in. The chain may be a cycle. */
  public static Stream<Throwable> causes(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(DEEPEST_CAUSE);
  }

  /** With URLs masked, since users' exceptions often name the endpoint. */
  public static String oneLine(String text) {
    return CONTROL.matcher(Endpoints.maskedIn(text)).replaceAll(" ");
  }
}
