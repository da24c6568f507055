package org.qosbind.internal.model.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps credentials out of what people get to see. */
public final class Endpoints {
  private static final Pattern SCHEME = Pattern.compile("^[A-Za-z][\\w+.:-]*://");
  private static final Pattern PARAMETERS = Pattern.compile("[?#;]");
  private static final Pattern URL = Pattern.compile("://\\S*[^\\s'.,]");

  private Endpoints() {}

  /** The endpoint without user, password, query, parameters and fragment. */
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
        + (end < 0 ? rest.substring(user + 1) : rest.substring(user + 1, end) + "***");
  }

  /** A message may quote a malformed annotation, and with it an endpoint. */
  static String maskedIn(String text) {
    return URL.matcher(text)
        .replaceAll(
            url -> Matcher.quoteReplacement("://" + withoutSecrets(url.group().substring(3))));
  }
}
