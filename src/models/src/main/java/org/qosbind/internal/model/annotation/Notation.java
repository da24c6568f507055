package org.qosbind.internal.model.annotation;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.model.text.Numerals;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;

/**
 * Reads the values of one process, and finds what only shows when they are compared: two
 * currencies, and a point that marks thousands. For one use, by one thread.
 */
public final class Notation {
  /** From this ratio on, a value's peers are nearer to its thousandfold than to itself. */
  private static final double NEARER_TO_THOUSANDS = Math.sqrt(1000);

  /** A bound covers several steps, so it is suspect once a single step is this far above it. */
  private static final double ABOVE_BOUND = 10;

  /** The values of one attribute whose spelling leaves no doubt. */
  private static final class Peers {
    int count;
    double sumOfLogs;
    boolean decimalPoint;

    void add(double value, boolean point) {
      decimalPoint |= point;
      if (value > 0) {
        count++;
        sumOfLogs += Math.log(value);
      }
    }
  }

  /**
   * A value such as 1.200.
   *
   * @param threshold its peers suggest thousands if their geometric mean is above this
   * @param likely whether thousands are meant, for all that the value alone tells
   */
  private record Doubt(Notation scope, String name, double threshold, boolean likely) {}

  private record Unit(String name, SourceLocation location) {}

  private final @Nullable Notation process;
  private final Collection<Finding> warnings;
  private final Map<String, Peers> peers = new HashMap<>();
  private final Map<String, Unit> units = new HashMap<>();
  private final Map<Finding, Doubt> doubts = new LinkedHashMap<>();
  private boolean decimalCommas;
  private boolean semicolons;

  public Notation(Collection<Finding> warnings) {
    this(null, warnings);
  }

  private Notation(@Nullable Notation process, Collection<Finding> warnings) {
    this.process = process;
    this.warnings = warnings;
  }

  /** For the candidates of one task, whose values are compared with each other first. */
  public Notation ofTask() {
    return new Notation(root(), warnings);
  }

  /** Spreadsheets separate cells by semicolons where they write decimal commas. */
  public void separatedBySemicolons() {
    semicolons = true;
  }

  private Notation root() {
    return process == null ? this : process;
  }

  /** A value of the attribute, or nothing after its mistake has been noted. */
  public Optional<Double> value(Attribute attribute, String text, SourceLocation at) {
    return read(attribute, text, at, NEARER_TO_THOUSANDS);
  }

  /** As {@link #value}, for the bound of a constraint. */
  public Optional<Double> bound(Attribute attribute, String text, SourceLocation at) {
    return read(attribute, text, at, ABOVE_BOUND);
  }

  /** As {@link #value}, for a budget. That has no peers, and is hardly stated in thousandths. */
  public Optional<Double> total(Attribute attribute, String text, SourceLocation at) {
    return read(attribute, text, at, 0);
  }

  private Optional<Double> read(Attribute attribute, String text, SourceLocation at, double ratio) {
    Optional<Double> value = at.attempt(() -> Quantities.of(attribute, text));
    if (value.isEmpty()) {
      return value;
    }
    String name = attribute.name();
    var amount = Quantities.amount(attribute, text);
    String number = amount.number();
    unit(name, amount.unit(), at);
    root().decimalCommas |= Numerals.hasDecimalComma(number);
    if (attribute.aggregation() == Aggregation.PRODUCT) {
      return value;
    }
    double size = Math.abs(value.get());
    if (Numerals.mayGroup(number, '.')) {
      boolean time = attribute.aggregation() == Aggregation.CRITICAL_PATH;
      // Below 1000, the time was written in milliseconds, which nobody gives with three decimals.
      boolean likely = ratio == 0 || (time ? size < 1000 : semicolons);
      doubt(number, at, new Doubt(this, ratio == 0 ? "" : name, size * ratio, likely));
    } else if (ratio == NEARER_TO_THOUSANDS) {
      boolean point = Numerals.hasDecimalPoint(number);
      peers.computeIfAbsent(name, key -> new Peers()).add(size, point);
      if (process != null) {
        process.peers.computeIfAbsent(name, key -> new Peers()).add(size, point);
      }
    }
    return value;
  }

  /** Notes a rate or a count that was read. As decimals, a last 0 would not be written. */
  public void count(String text, SourceLocation at) {
    String number = text.replaceFirst("[^\\d.,].*", "");
    if (Numerals.mayGroup(number, '.')) {
      doubt(number, at, new Doubt(this, "", 0, number.endsWith("0")));
    }
  }

  private void doubt(String number, SourceLocation at, Doubt doubt) {
    if (root().doubts.size() < InputLimits.ERRORS) {
      root().doubts.put(at.finding(Numerals.readAsDecimal(number)), doubt);
    }
  }

  /** Notes the currency, or other unit that is not converted, in which an attribute is given. */
  void unit(String attribute, String unit, SourceLocation at) {
    Unit first = unit.isEmpty() ? null : root().units.putIfAbsent(attribute, new Unit(unit, at));
    if (first != null && !first.name.equals(unit)) {
      at.error(
          "%s is in %s here, but in %s at %s. Nothing is converted, so give all in one of them."
              .formatted(attribute, quote(unit), quote(first.name), first.location.place()));
    }
  }

  /** The {@linkplain #unit unit} of each attribute that has one. */
  public Map<String, String> units() {
    Map<String, String> names = new HashMap<>();
    units.forEach((attribute, unit) -> names.put(attribute, unit.name));
    return Map.copyOf(names);
  }

  public void warn(SourceLocation at, String message) {
    at.finding(message).addTo(warnings);
  }

  /** Once all values are read, warns of each point that the others suggest to mark thousands. */
  public void checkPoints() {
    doubts.forEach(
        (warning, doubt) -> {
          if (decimalCommas || suggestsThousands(doubt)) {
            warning.addTo(warnings);
          }
        });
  }

  private boolean suggestsThousands(Doubt doubt) {
    Peers near = doubt.scope.peers.getOrDefault(doubt.name, peers.get(doubt.name));
    if (near == null || near.count == 0) {
      return doubt.likely;
    }
    double mean = Math.exp(near.sumOfLogs / near.count);
    // Whoever writes decimal points elsewhere most likely means one here too.
    return mean > doubt.threshold * (near.decimalPoint ? 10 : 1);
  }
}
