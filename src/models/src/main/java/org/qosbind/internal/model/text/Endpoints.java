package org.qosbind.internal.model.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Keeps credentials out of what people get to see. */
public final class Endpoints {
  private static final Pattern SCHEME = Pattern.compile("^[A-Za-z][\\w+.:-]*://");
  private static final Pattern PARAMETERS = Pattern.compile("[?#;]");
  private static final Pattern URL = Pattern.compile("://\\S*[^\\s'.,]");

  /** Words, versions and short numbers, which are all that a path may show. */
  private static final Pattern HARMLESS_WORD =
      Pattern.compile(
          "[A-Z]?[a-z]{1,15}(?:[A-Z][a-z]{2,15}){0,3}|[a-z]{1,5}\\d{1,2}|[A-Z]{1,5}|[vV]?\\d{0,4}|v\\d[a-z]{1,5}\\d?|\\*+|\\{[A-Za-z]+}");

  private static final Pattern NAMES_A_SECRET =
      Pattern.compile("(?i).*(?:key|token|secret|password|hook)s?");
  private static final int LONGEST_SEGMENT = 32;

  private Endpoints() {}

  /** The endpoint without user, password, query, parameters, fragment and secrets in its path. */
  public static String masked(String endpoint) {
    Matcher scheme = SCHEME.matcher(endpoint);
    int start = scheme.find() ? scheme.end() : 0;
    return endpoint.substring(0, start) + withoutSecrets(endpoint.substring(start));
  }

  private static String withoutSecrets(String rest) {
    Matcher parameters = PARAMETERS.matcher(rest);
    int end = parameters.find(Math.min(1, rest.length())) ? parameters.end() : -1;
    int user = rest.lastIndexOf('@');
    if (end >= 0 && user >= end) {
      // Either the password holds a '?' or a parameter an '@', so no part is known to be harmless.
      return "***";
    }
    return (user < 0 ? "" : "***@")
        + withPlainPath(rest.substring(user + 1, end < 0 ? rest.length() : end - 1))
        + (end < 0 ? "" : rest.charAt(end - 1) + "***");
  }

  /** Any part of a path may be a token, so only what is plainly none is kept. */
  private static String withPlainPath(String hostAndPath) {
    String[] segments = hostAndPath.split("/", -1);
    StringBuilder shown = new StringBuilder(segments[0]);
    for (int i = 1; i < segments.length; i++) {
      String segment = segments[i];
      boolean announced =
          i > 1 && !segment.isEmpty() && NAMES_A_SECRET.matcher(segments[i - 1]).matches();
      boolean plain =
          segment.length() <= LONGEST_SEGMENT
              && Stream.of(segment.split("[-_.]")).allMatch(HARMLESS_WORD.asMatchPredicate());
      shown.append('/').append(plain && !announced ? segment : "***");
    }
    return shown.toString();
  }

  /** A message may quote a malformed annotation, and with it an endpoint. */
  public static String maskedIn(String text) {
    return URL.matcher(text)
        .replaceAll(
            url -> Matcher.quoteReplacement("://" + withoutSecrets(url.group().substring(3))));
  }
}
