package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.text.Currencies;
import org.qosbind.internal.model.text.Currencies.Amount;
import org.qosbind.internal.model.text.Durations;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.Numerals;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Attribute;

/** Reads every number and unit that users write, into base units. Throws {@link Mistake}. */
public final class Quantities {
  /** The built-in values from 0 to 1, in which no mark can group thousands. */
  public static final Set<String> FRACTIONS =
      Set.of(
          Attribute.AVAILABILITY.name(),
          Attribute.RELIABILITY.name(),
          CandidateDraft.MIN_SHARE,
          CandidateDraft.MAX_SHARE,
          "probability");

  private static final Pattern QUANTITY =
      Pattern.compile("([+-]?)([\\d.,](?:[\\d.,']| (?=\\d))*+)(e[+-]?\\d{1,4})? ?([a-zµμ%/ ]*+)");
  private static final int LONGEST = 400;

  /** Leaves room for sums over tasks and nested loops. */
  private static final double LARGEST = 1e100;

  private static final Units PLAIN = new Units(Map.of("", 1L), 0, "a plain number, such as 0.25");
  private static final Units TIME =
      new Units(
          Map.of(
              "", 1_000_000L,
              "ns", 1L,
              "µs", 1000L,
              "ms", 1_000_000L,
              "s", 1_000_000_000L,
              "min", 60_000_000_000L,
              "h", 3_600_000_000_000L,
              "d", 86_400_000_000_000L,
              "week", 604_800_000_000_000L),
          6,
          "a time in ms, s, min, h or d, such as 120ms");
  private static final Units FRACTION =
      new Units(Map.of("", 100L, "%", 1L), 2, "a fraction or a percentage, such as 0.25 or 25%");
  private static final String RATE = "a number with /s, /min, /h, /d or /month, such as 20/s";
  private static final Units CALLS = new Units(Map.of("", 1L, "k", 1000L), 0, RATE);

  /** A unit is its factor over 10^shift. Decimal arithmetic makes 99.9% the same as 0.999. */
  private record Units(Map<String, Long> factors, int shift, String form) {
    String advice() {
      return "Write " + form + ".";
    }
  }

  private Quantities() {}

  /** A value of the attribute, or a bound on it. */
  public static double of(Attribute attribute, String text) {
    String name = attribute.name();
    double value =
        switch (attribute.aggregation()) {
          case CRITICAL_PATH -> time(name, text);
          case PRODUCT -> read(name, text, FRACTION);
          case SUM, MIN, AVERAGE -> read(name, amount(attribute, text).number(), PLAIN);
        };
    return inRange(attribute, value, text);
  }

  /** Splits off a unit that is not converted: a currency, or the period of a throughput. */
  static Amount amount(Attribute attribute, String text) {
    if (text.length() > LONGEST || Numerals.isSimple(text)) {
      return new Amount(text, "");
    }
    if (attribute.equals(Attribute.THROUGHPUT)) {
      return Durations.rate(Text.lower(text))
          .map(rate -> new Amount(rate.calls(), "calls in " + rate.periodSeconds() + " s"))
          .orElse(new Amount(text, ""));
    }
    boolean money =
        switch (attribute.aggregation()) {
          case CRITICAL_PATH, PRODUCT -> false;
          case SUM, MIN, AVERAGE -> !attribute.equals(Attribute.REPUTATION);
        };
    return money ? Currencies.split(text) : new Amount(text, "");
  }

  private static double time(String name, String text) {
    List<String> summands =
        text.length() > LONGEST || Numerals.isSimple(text)
            ? List.of()
            : Durations.summands(Text.lower(text));
    return summands.isEmpty()
        ? read(name, text, TIME)
        : summands.stream().mapToDouble(summand -> read(name, summand, TIME)).sum();
  }

  /** The value, if the attribute can have it. */
  public static double inRange(Attribute attribute, double value, String text) {
    String name = attribute.name();
    bounded(name, value, text);
    if (attribute.equals(Attribute.AVAILABILITY) || attribute.equals(Attribute.RELIABILITY)) {
      return zeroToOne(name, value, text);
    }
    boolean signed =
        switch (attribute.aggregation()) {
          case CRITICAL_PATH, PRODUCT -> false;
          case SUM, MIN -> !Attribute.BUILT_IN.contains(attribute);
          case AVERAGE -> true;
        };
    return signed ? value : notNegative(name, value, text);
  }

  public static boolean isInRange(Attribute attribute, double value) {
    try {
      inRange(attribute, value, String.valueOf(value));
      return true;
    } catch (Mistake e) {
      return false;
    }
  }

  public static double fraction(String name, String text) {
    return zeroToOne(name, read(name, text, FRACTION), text);
  }

  /** In whole milliseconds. */
  public static long timeout(String text) {
    double millis = time("timeout", text);
    if (millis < 1 || millis > 365 * 86_400_000.0) {
      throw mistake("timeout", text, "must be from 1ms to 365d.");
    }
    return Math.round(millis);
  }

  public static double weight(String text) {
    return notNegative("weight", read("weight", text, PLAIN), text);
  }

  public static int count(String text) {
    Units whole = new Units(PLAIN.factors(), 0, "a whole number, such as 3");
    double count = notNegative("count", read("count", text, whole), text);
    if (count != Math.rint(count) || count > 1e9) {
      throw mistake("count", text, "must be a whole number, at most 1000000000.");
    }
    return (int) count;
  }

  public static double perSecond(String text) {
    RateLimit rate = rate("rate", text, "must be above 0.");
    // By way of a day, so that the same rate in any unit gives the same number.
    return BigDecimal.valueOf(rate.calls())
            .multiply(BigDecimal.valueOf(86_400_000))
            .divide(BigDecimal.valueOf(rate.periodMillis()), MathContext.DECIMAL128)
            .doubleValue()
        / 86_400;
  }

  static RateLimit capacity(String text) {
    return rate(
        CandidateDraft.CAPACITY, text, "must be above 0. To close a candidate, write maxShare=0.");
  }

  private static RateLimit rate(String name, String text, String notPositive) {
    Durations.Rate rate =
        text.length() > LONGEST ? null : Durations.rate(Text.lower(Text.tidy(text))).orElse(null);
    // Without any unit to accept, reading names what is wrong.
    double calls =
        rate == null
            ? read(name, text, new Units(Map.of(), 0, RATE))
            : read(name, rate.calls(), CALLS);
    if (rate == null || calls <= 0) {
      throw mistake(name, text, notPositive);
    }
    return new RateLimit(calls, rate.periodSeconds() * 1000);
  }

  /** Whether a bare cell under a heading in percent is more likely a fraction, as 0.999 is. */
  public static boolean mayBeFraction(String name, String cell, String unit) {
    boolean nearOne =
        name.equals(Attribute.AVAILABILITY.name()) || name.equals(Attribute.RELIABILITY.name());
    return nearOne
        && symbol(Text.lower(unit)).equals("%")
        && Numerals.plain(cell).map(Double::valueOf).filter(v -> v > 0 && v <= 1).isPresent();
  }

  private static double read(String name, String text, Units units) {
    if (text.isEmpty()) {
      throw new Mistake(name + " has no value. " + units.advice());
    }
    if (text.length() <= LONGEST && Numerals.isSimple(text) && units.factors().containsKey("")) {
      return bounded(name, Double.parseDouble(text), text);
    }
    String tidy = Text.lower(Text.tidy(text)).replace('−', '-').replace('’', '\'');
    Matcher parts = QUANTITY.matcher(tidy);
    String digits =
        text.length() <= LONGEST && parts.matches()
            ? Numerals.plain(parts.group(2)).orElse(null)
            : null;
    if (digits == null) {
      throw mistake(name, text, "is no number. " + units.advice());
    }
    if (!FRACTIONS.contains(name) && Numerals.mayGroup(tidy, ',')) {
      throw mistake(name, text, Numerals.ambiguity(tidy, ','));
    }
    String exponent = parts.group(3) == null ? "" : parts.group(3);
    BigDecimal number =
        new BigDecimal(parts.group(1) + digits + exponent)
            .multiply(BigDecimal.valueOf(factor(name, text, parts.group(4), units)));
    return bounded(name, number.scaleByPowerOfTen(-units.shift()).doubleValue(), text);
  }

  private static long factor(String name, String text, String written, Units units) {
    String unit = written.replace("per ", "/").replace(" ", "");
    Long factor = units.factors().get(units.factors().containsKey(unit) ? unit : symbol(unit));
    if (factor == null) {
      String cause =
          unit.isEmpty() ? "has no unit. " : "cannot have the unit " + quote(unit) + ". ";
      throw mistake(name, text, cause + units.advice());
    }
    return factor;
  }

  private static String symbol(String unit) {
    return unit.equals("percent") || unit.equals("pct") ? "%" : Durations.symbol(unit);
  }

  private static double bounded(String name, double value, String text) {
    if (Double.isNaN(value) || Math.abs(value) > LARGEST) {
      throw mistake(name, text, "must be a finite number, at most 1e100 in size.");
    }
    return value;
  }

  private static double notNegative(String name, double value, String text) {
    if (value < 0) {
      throw mistake(name, text, "must be at least 0.");
    }
    return value;
  }

  private static double zeroToOne(String name, double value, String text) {
    if (value < 0 || value > 1) {
      boolean percent =
          value > 1 && value <= 100 && Character.isDigit(text.charAt(text.length() - 1));
      String fix = percent ? " For a percentage, write " + quote(text + "%") + "." : "";
      throw mistake(name, text, "must be from 0 to 1, or from 0% to 100%." + fix);
    }
    return value;
  }

  private static Mistake mistake(String name, String text, String cause) {
    return new Mistake(name + " " + quote(text) + " " + cause);
  }
}
