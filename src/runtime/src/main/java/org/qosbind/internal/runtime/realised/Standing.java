package org.qosbind.internal.runtime.realised;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.qosbind.internal.estimate.ChangeDetector;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Scope;

/**
 * How instances stand to one constraint; the public {@code Realised} describes each part.
 *
 * @param unfinished those of the {@code instances} that were cancelled or are still running
 * @param since in epoch milliseconds; the largest long without an instance
 */
public record Standing(
    Constraint constraint,
    State state,
    double value,
    double uncertainty,
    long instances,
    long unfinished,
    double shareWithin,
    long since) {
  static final int FEWEST = 30;

  /** Standard errors for a breach. High, because the test runs twice a second for ever. */
  private static final double CERTAIN = 3;

  /** Standard errors in the uncertainty, which is about a 95% interval. */
  private static final double LIKELY = 2;

  /** Plans aim at the bound itself, so a mean may be this far beyond it. */
  private static final double TOLERANCE = 0.02;

  /** A mean is kept only if it is unlikely to be this far beyond the bound. */
  private static final double DOUBT = 0.1;

  /** A mean this far beyond the bound is broken, even if a few instances alone have done it. */
  private static final double PLAIN = 0.25;

  private static final int ENOUGH_FOR_PLAIN = 100;

  /** As in the public {@code Realised}. */
  public enum State {
    KEPT,
    BROKEN,
    TOO_FEW
  }

  private record Judged(State state, double value, double uncertainty) {}

  static Standing of(Constraint constraint, Figures figures, long since) {
    double n = figures.ended().count() + figures.late().count();
    Judged judged =
        n == 0 ? new Judged(State.TOO_FEW, Double.NaN, Double.NaN) : judge(constraint, figures, n);
    return new Standing(
        constraint,
        judged.state,
        judged.value,
        judged.uncertainty,
        Math.round(n),
        Math.round(figures.late().count()),
        1 - figures.misses() / n,
        since);
  }

  Standing atBestTooFew() {
    return state != State.KEPT
        ? this
        : new Standing(
            constraint,
            State.TOO_FEW,
            value,
            uncertainty,
            instances,
            unfinished,
            shareWithin,
            since);
  }

  /** What differences are measured against. For availability, that is the failures allowed. */
  public static double size(Constraint constraint) {
    return isAvailability(constraint) ? 1 - constraint.bound() : Math.abs(constraint.bound());
  }

  /** One instance either ends well or does not, so all scopes mean the share of those that do. */
  public static boolean isAvailability(Constraint constraint) {
    return constraint.attribute().equals(Attribute.AVAILABILITY)
        && constraint.bound() > 0
        && !constraint.upper();
  }

  private static Judged judge(Constraint constraint, Figures figures, double n) {
    Moments all = figures.ended().plus(figures.late());
    if (isAvailability(constraint)) {
      return new Judged(
          byShare(figures.misses(), n, size(constraint)),
          all.mean(),
          LIKELY * Math.max(all.error(), 1 / n));
    } else if (constraint.scope() instanceof Scope.Percent percent) {
      double allowance = 1 - percent.share();
      double margin = LIKELY * Math.sqrt(allowance * percent.share() / n);
      DoubleUnaryOperator beyond =
          tail -> figures.values().beyond(constraint.upper(), Math.max(0, tail));
      return new Judged(
          byShare(figures.misses(), n, allowance),
          beyond.applyAsDouble(allowance),
          Math.abs(
                  beyond.applyAsDouble(allowance - margin)
                      - beyond.applyAsDouble(allowance + margin))
              / 2);
    } else if (constraint.scope() instanceof Scope.Always) {
      double excess = Objects.requireNonNull(figures.worst());
      return new Judged(
          byShare(figures.misses(), n, 0),
          constraint.bound() + (constraint.upper() ? excess : -excess),
          0);
    }
    // Unfinished instances that are better so far than the finished ones count as those do.
    boolean flatters = constraint.excess(all.mean()) < constraint.excess(figures.ended().mean());
    Judged whole = byMean(constraint, flatters ? figures.ended() : all);
    return figures.routes().values().stream()
        .filter(route -> route.count() >= FEWEST)
        .map(route -> byMean(constraint, route))
        .reduce(whole, (a, b) -> worse(constraint, a, b));
  }

  private static Judged worse(Constraint constraint, Judged a, Judged b) {
    if ((a.state == State.BROKEN) != (b.state == State.BROKEN)) {
      return a.state == State.BROKEN ? a : b;
    }
    return constraint.excess(b.value) > constraint.excess(a.value) ? b : a;
  }

  private static Judged byMean(Constraint constraint, Moments values) {
    double excess = constraint.excess(values.mean());
    double size = size(constraint);
    double error = values.error();
    State state = State.TOO_FEW;
    if (values.count() >= FEWEST) {
      if (excess > Math.max(TOLERANCE * size, CERTAIN * error)
          || (excess > PLAIN * size && values.count() >= ENOUGH_FOR_PLAIN)) {
        state = State.BROKEN;
      } else if (excess <= TOLERANCE * size && excess + LIKELY * error <= DOUBT * size) {
        state = State.KEPT;
      }
    }
    return new Judged(state, values.mean(), LIKELY * error);
  }

  /** Kept takes enough instances for the allowance to be a few of them. */
  private static State byShare(double misses, double n, double allowance) {
    if (allowance == 0) {
      return misses > 0 ? State.BROKEN : n >= FEWEST ? State.KEPT : State.TOO_FEW;
    }
    double deviance =
        misses <= allowance * n
            ? 0
            : ChangeDetector.deviance(
                new double[] {misses, n - misses}, new double[] {allowance, 1 - allowance});
    if (deviance > CERTAIN * CERTAIN && misses > 2) {
      return State.BROKEN;
    }
    boolean enough = n >= FEWEST && allowance * n >= CERTAIN - 1e-9;
    return enough && deviance <= LIKELY * LIKELY ? State.KEPT : State.TOO_FEW;
  }
}
