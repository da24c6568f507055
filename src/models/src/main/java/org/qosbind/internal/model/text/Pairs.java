package org.qosbind.internal.model.text;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits {@code attribute=value} pairs. Spaces may stand around the sign and before a unit. */
public final class Pairs {
  private static final Pattern NAME = Pattern.compile("(?:^| )([^ =]++) ?=");

  private Pairs() {}

  /** The name with which the tidy text starts, if it starts with a pair. */
  public static Optional<String> firstName(String text) {
    Matcher name = NAME.matcher(text);
    return name.lookingAt() ? Optional.of(name.group(1)) : Optional.empty();
  }

  /** The values by name in the tidy text. */
  public static Map<String, String> read(String text, SourceLocation location) {
    Map<String, String> pairs = new LinkedHashMap<>();
    Set<String> seen = new HashSet<>();
    Matcher next = NAME.matcher(text);
    boolean more = next.find();
    String stray = more ? text.substring(0, next.start()) : text;
    if (!stray.isEmpty()) {
      location.error(quote(stray) + " is no attribute=value pair, such as cost=0.03.");
    }
    while (more) {
      String name = next.group(1);
      int start = next.end();
      more = next.find();
      String value = text.substring(start, more ? next.start() : text.length()).strip();
      if (more && (value.endsWith(",") || value.endsWith(";"))) {
        value = value.substring(0, value.length() - 1).strip();
      }
      if (seen.add(Text.lower(name))) {
        pairs.put(name, value);
      } else {
        location.error(quote(name) + " is given twice. Remove one.");
      }
    }
    return pairs;
  }
}
