package org.qosbind.internal.problem;

import java.util.Locale;

/**
 * A bound on an attribute, in base units: a ceiling if {@code upper}.
 *
 * @param part that of {@link Composition#parts()} for one run of which it holds; "" for the whole
 *     process
 */
public record Constraint(
    String name, Scope scope, Attribute attribute, boolean upper, double bound, String part) {
  public Constraint(String name, Scope scope, Attribute attribute, boolean upper, double bound) {
    this(name, scope, attribute, upper, bound, "");
  }

  public Constraint withAttribute(Attribute changed) {
    return new Constraint(name, scope, changed, upper, bound, part);
  }

  public Constraint withBound(double changed) {
    return new Constraint(name, scope, attribute, upper, changed, part);
  }

  /** Whether it is a promise about single instances, not about the long run. */
  public boolean perInstance() {
    return scope instanceof Scope.Always || scope instanceof Scope.Percent;
  }

  /** How far {@code value} lies beyond the bound; negative where it has room. */
  public double excess(double value) {
    return upper ? value - bound : bound - value;
  }

  /** The constraint as users write it, such as {@code mean cost <= 0.02}. */
  public String text() {
    String text = scope + " " + attribute.name() + (upper ? " <= " : " >= ") + Numbers.plain(bound);
    return scope instanceof Scope.Total total
        ? text
            + " per "
            + total.period().name().toLowerCase(Locale.ROOT).replaceFirst("s$", "")
            + (total.isShared() ? " in " + total.budget() : "")
        : text;
  }

  public Constraint withScope(Scope changed) {
    return new Constraint(name, changed, attribute, upper, bound, part);
  }
}
