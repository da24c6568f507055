package org.qosbind.internal.model;

import static org.qosbind.internal.model.Text.quote;

import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.problem.Attribute;

/** Reads every number and unit that users write, into base units. Throws {@link Mistake}. */
final class Quantities {
  private static final Pattern QUANTITY =
      Pattern.compile("([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:e[+-]?\\d{1,4})?) ?([a-zµ%/ ]*+)");
  private static final int LONGEST = 400;

  /** Leaves room for sums over tasks and nested loops. */
  private static final double LARGEST = 1e100;

  private static final Units PLAIN = new Units(Map.of("", 1L), 0, "a plain number, such as 0.25");
  private static final Units TIME =
      new Units(
          Map.of("", 1L, "ms", 1L, "s", 1000L, "min", 60_000L, "h", 3_600_000L),
          0,
          "a time in ms, s, min or h, such as 120ms");
  private static final Units FRACTION =
      new Units(Map.of("", 100L, "%", 1L), 2, "a fraction or a percentage, such as 0.25 or 25%");
  private static final Units PER_DAY =
      new Units(
          Map.of("/s", 86_400L, "/min", 1440L, "/h", 24L, "/d", 1L),
          0,
          "a number with /s, /min, /h or /d, such as 20/s");

  /** A unit is its factor over 10^shift. Decimal arithmetic makes 99.9% the same as 0.999. */
  private record Units(Map<String, Long> factors, int shift, String form) {}

  private Quantities() {}

  /** A value of the attribute, or a bound on it. */
  static double of(Attribute attribute, String text) {
    Units units =
        switch (attribute.aggregation()) {
          case CRITICAL_PATH -> TIME;
          case PRODUCT -> FRACTION;
          case SUM, MIN, AVERAGE -> PLAIN;
        };
    return inRange(attribute, read(attribute.name(), text, units), text);
  }

  /** The value, if the attribute can have it. */
  static double inRange(Attribute attribute, double value, String text) {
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

  static double fraction(String name, String text) {
    return zeroToOne(name, read(name, text, FRACTION), text);
  }

  static double weight(String text) {
    return notNegative("weight", read("weight", text, PLAIN), text);
  }

  static int count(String text) {
    Units whole = new Units(PLAIN.factors(), 0, "a whole number, such as 3");
    double count = notNegative("count", read("count", text, whole), text);
    if (count != Math.rint(count) || count > 1e9) {
      throw mistake("count", text, "must be a whole number, at most 1000000000.");
    }
    return (int) count;
  }

  static double perSecond(String text) {
    double rate = read("rate", text, PER_DAY) / 86_400;
    if (rate <= 0) {
      throw mistake("rate", text, "must be above 0.");
    }
    return rate;
  }

  private static double read(String name, String text, Units units) {
    String advice = "Write " + units.form() + ".";
    if (text.isEmpty()) {
      throw new Mistake(name + " has no value. " + advice);
    }
    Matcher parts = QUANTITY.matcher(Text.lower(Text.tidy(text)).replace('−', '-'));
    if (text.length() > LONGEST || !parts.matches()) {
      String comma = text.contains(",") ? " Use a point for decimals, and no commas." : "";
      throw mistake(name, text, "is no number. " + advice + comma);
    }
    String unit = parts.group(2).replace(" ", "");
    Long factor = units.factors().get(unit);
    if (factor == null) {
      String cause =
          unit.isEmpty() ? "has no unit. " : "cannot have the unit " + quote(unit) + ". ";
      throw mistake(name, text, cause + advice);
    }
    BigDecimal number = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(factor));
    return bounded(name, number.scaleByPowerOfTen(-units.shift()).doubleValue(), text);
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
      throw mistake(name, text, "must be from 0 to 1, or from 0% to 100%.");
    }
    return value;
  }

  private static Mistake mistake(String name, String text, String cause) {
    return new Mistake(name + " " + quote(text) + " " + cause);
  }
}
