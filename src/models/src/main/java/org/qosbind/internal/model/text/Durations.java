package org.qosbind.internal.model.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The spellings of times, and of the periods of rates. All texts are tidy and in lower case. */
public final class Durations {
  private static final Map<String, String> SYMBOLS =
      Stream.of(
              "ns nanos nanosecond nanoseconds",
              "µs μs us usec micros microsecond microseconds",
              "ms msec msecs millis millisecond milliseconds",
              "s sec secs second seconds",
              "min mins minute minutes",
              "h hr hrs hour hours hourly",
              "d day days daily",
              "week w wk weeks weekly",
              "month mo mth months monthly",
              "year y yr years yearly")
          .map(words -> List.of(words.split(" ", -1)))
          .flatMap(words -> words.stream().map(word -> Map.entry(word, words.get(0))))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  /** A month and a year have their longest length, so that a limit holds in each of them. */
  private static final Map<String, Long> PERIOD_SECONDS =
      Map.of(
          "s", 1L,
          "min", 60L,
          "h", 3600L,
          "d", 86_400L,
          "week", 7 * 86_400L,
          "month", 31 * 86_400L,
          "year", 366 * 86_400L);

  /** The units of the groups in each of {@link #COMPOUNDS}. */
  private static final List<String> UNITS = List.of("week", "d", "h", "min", "s", "ms");

  /** ISO 8601, a clock's time, and several units in a row. Each "#" is a group with a number. */
  private static final List<Pattern> COMPOUNDS =
      Stream.of(
              "p(?:#w)?(?:#d)?(?:t(?=\\d)(?:#h)?(?:#m)?(?:#s)?)?",
              "()()(\\d++):([0-5]\\d):([0-5]\\d(?:[.,]\\d++)?)",
              "()(?:# ?d(?:ays?)? ?)?(?:# ?h(?:rs?|ours?)? ?)?(?:# ?m(?:ins?|inutes?)? ?)?"
                  + "(?:# ?s(?:ecs?|econds?)? ?)?(?:# ?ms)?")
          .map(form -> Pattern.compile(form.replace("#", "(\\d++(?:[.,]\\d++)?)")))
          .toList();

  private static final Pattern RATE =
      Pattern.compile(
          "([\\d.,'’ e+−-]*\\d[.,]? ?k?) ?"
              + "(?:(?:r|reqs?|requests?|calls?|quer(?:y|ies)|tx|transactions?|msgs?|messages?|ops"
              + "|instances?)\\.? ?)?"
              + "(?:(?:/|per |an? |each |every ) ?([1-9]\\d{0,5})? ?([a-z]++)\\.?"
              + "|([a-z]{3,}ly)|[rqt]p([smhd]))");

  /** So many calls in a period, where {@code calls} is as users wrote it. */
  public record Rate(String calls, long periodSeconds) {}

  private Durations() {}

  /** The symbol of a unit of time, as {@code s} for {@code seconds}. Another word as it is. */
  public static String symbol(String word) {
    return SYMBOLS.getOrDefault(word, word);
  }

  /** The summands of a time such as {@code pt1m30s}, each with one unit. None for other texts. */
  public static List<String> summands(String text) {
    List<String> summands = new ArrayList<>();
    for (Pattern form : COMPOUNDS) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        // Only a time in words may group thousands.
        boolean decimal = text.startsWith("p") || text.contains(":");
        for (int i = 1; i <= parts.groupCount(); i++) {
          String number = parts.group(i);
          if (number != null && !number.isEmpty()) {
            summands.add((decimal ? number.replace(',', '.') : number) + UNITS.get(i - 1));
          }
        }
        break;
      }
    }
    return summands;
  }

  /** The parts of a rate such as {@code 60 req/s}, {@code 60 rps} or {@code 100 per 15 min}. */
  public static Optional<Rate> rate(String text) {
    Matcher parts = RATE.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    // The "m" of "rpm" is a minute, but that of "/m" may be a month.
    String word = parts.group(3) != null ? parts.group(3) : parts.group(4);
    String period = word != null ? symbol(word) : parts.group(5).replace("m", "min");
    long times = parts.group(2) == null ? 1 : Long.parseLong(parts.group(2));
    return Optional.ofNullable(PERIOD_SECONDS.get(period))
        .map(seconds -> new Rate(parts.group(1).strip(), times * seconds));
  }
}
