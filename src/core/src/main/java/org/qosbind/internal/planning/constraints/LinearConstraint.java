package org.qosbind.internal.planning.constraints;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.qosbind.internal.evaluation.Formulas.View;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Scope;

/** A constraint as a term of the linear program, and the check of a policy against it. */
public final class LinearConstraint implements ConstraintCheck {
  /** Ten times the solver's, so that rounding between the two cannot fail a check. */
  public static final double TOLERANCE = 10 * Term.TOLERANCE;

  public final Constraint constraint;
  public final Term term;
  private final CompiledProblem compiled;
  private final Aggregation aggregation;
  private final Quantity aggregate;

  public LinearConstraint(CompiledProblem whole, Constraint constraint) {
    compiled = whole.of(constraint);
    this.constraint = constraint;
    aggregation = constraint.attribute().aggregation();
    aggregate = compiled.quantity(constraint);
    Values values = compiled.values(constraint);
    double bound = linearBound(values);
    double shift = isRouteAverage() ? bound : 0;
    double low = aggregate.formula().evaluate(minus(values.lowest(), shift));
    double high = aggregate.formula().evaluate(minus(values.highest(), shift));
    // The scale is the aggregate's range, but at most the size of the bound, so that an outlier
    // cannot hide a breach, and at least 0.1% of that size, so that rounding is no breach.
    double size = Math.max(Math.abs(bound), Math.abs(constraint.upper() ? low : high));
    double noise = 1e-3 * size + (aggregation == Aggregation.PRODUCT ? 1e-5 : 0);
    double scale = Math.max(Math.min(high - low, size > 0 ? size : sizeNearZero(values)), noise);
    Quantity quantity = aggregate;
    if (isRouteAverage()) {
      // The average of a route is within the bound when its calls' sum of (value - bound) is.
      double[][] shifted = values.linear().clone();
      Arrays.setAll(shifted, task -> minus(values.linear()[task], shift));
      quantity = new Quantity(aggregate.formula(), shifted);
    }
    term = new Term(quantity, sign(constraint) / (scale > 0 ? scale : 1), bound - shift);
  }

  public static List<LinearConstraint> all(CompiledProblem compiled, List<Constraint> constraints) {
    return constraints.stream()
        .map(constraint -> new LinearConstraint(compiled, constraint))
        .toList();
  }

  static int sign(Constraint constraint) {
    return constraint.upper() ? 1 : -1;
  }

  static View view(Constraint constraint) {
    if (!(constraint.scope() instanceof Scope.Route
        || constraint.scope() instanceof Scope.Always)) {
      return View.MEAN;
    }
    return constraint.upper() ? View.HIGHEST_ROUTE : View.LOWEST_ROUTE;
  }

  /** How many instances' values add up to what the constraint bounds. */
  private double instances() {
    return constraint.scope() instanceof Scope.Total total ? total.instances() : 1;
  }

  private double linearBound(Values values) {
    if (constraint.scope() instanceof Scope.Total) {
      return instances() > 0
          ? constraint.bound() / instances()
          : aggregate.formula().evaluate(values.highest());
    }
    if (aggregation != Aggregation.PRODUCT || constraint.bound() > 0) {
      return aggregation.linear(constraint.bound());
    }
    // 0 has no logarithm, and as a floor it must admit even a product too small for a double.
    double zero = aggregation.linear(0);
    return constraint.upper()
        ? zero
        : Math.min(zero, 2 * aggregate.formula().evaluate(values.lowest()));
  }

  /** The scale for a bound of 0: small enough that the least value is still above the tolerance. */
  private static double sizeNearZero(Values values) {
    DoubleStream sizes =
        Arrays.stream(values.linear()).flatMapToDouble(Arrays::stream).map(Math::abs);
    return 1e4 * sizes.filter(size -> size > 0).min().orElse(0);
  }

  private boolean isRouteAverage() {
    return aggregation == Aggregation.AVERAGE && view(constraint).isRoute();
  }

  /** Whether the promise is about the true mean, which can exceed the linear aggregate. */
  public boolean boundsTrueMean() {
    return aggregation == Aggregation.CRITICAL_PATH
        && constraint.upper()
        && constraint.scope() instanceof Scope.Mean;
  }

  @Override
  public Constraint constraint() {
    return constraint;
  }

  @Override
  public double value(PolicyMixture mixture) {
    if (boundsTrueMean()) {
      return compiled.mean(constraint.attribute(), mixture);
    }
    List<Mix> policy = mixture.marginals();
    return isRouteAverage()
        ? worstAverage(policy)
        : instances() * aggregation.natural(aggregate.at(policy));
  }

  @Override
  public boolean holds(PolicyMixture mixture) {
    double excess =
        boundsTrueMean()
            ? term.factor() * constraint.excess(value(mixture))
            : term.at(mixture.marginals());
    return excess <= TOLERANCE;
  }

  @Override
  public ConstraintState state(PolicyMixture mixture, double price) {
    double perUnit = instances() > 0 ? price * Math.abs(term.factor()) / instances() : 0;
    if (aggregation == Aggregation.PRODUCT && price > 0) {
      perUnit /= constraint.bound();
    } else if (isRouteAverage() && price > 0) {
      double step = 1e-6 / Math.abs(term.factor());
      double[] means = term.quantity().means(mixture.marginals());
      Formula sum = aggregate.formula();
      double loosened = sum.evaluate(minus(means, sign(constraint) * -step));
      perUnit *= Math.abs(loosened - sum.evaluate(means)) / step;
    }
    return new ConstraintState(constraint, value(mixture), holds(mixture), perUnit);
  }

  /** The weight that makes a breach count relative to the bound. */
  public double relativeWeight() {
    double size =
        aggregation == Aggregation.PRODUCT
            ? 1
            : Math.abs(instances() == 1 ? constraint.bound() : term.origin());
    return size == 0 ? 1 : Math.min(1e3, Math.max(1e-3, 1 / (Math.abs(term.factor()) * size)));
  }

  private double worstAverage(List<Mix> policy) {
    double[] means = aggregate.means(policy);
    double low = Arrays.stream(means).min().orElseThrow();
    double high = Arrays.stream(means).max().orElseThrow();
    return tightestBound(
        low,
        high,
        60,
        bound -> sign(constraint) * aggregate.formula().evaluate(minus(means, bound)) > 0);
  }

  /** Bisects for the tightest bound, in this constraint's direction, that is not broken. */
  double tightestBound(double low, double high, int steps, DoublePredicate broken) {
    for (int step = 0; step < steps; step++) {
      double middle = (low + high) / 2;
      if (broken.test(middle) == constraint.upper()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return constraint.upper() ? high : low;
  }

  private static double[] minus(double[] values, double shift) {
    return shift == 0 ? values : Arrays.stream(values).map(value -> value - shift).toArray();
  }
}
