package org.qosbind.benchmarks.solvers;

/**
 * What a solver did with a problem.
 *
 * @param millis a lower bound, unless it finished
 * @param utility NaN where the solver hit its time limit
 */
record Solve(double millis, double utility) {
  /** The peers keep each row and each price to about 1e-7. */
  private static final double TOLERANCE = 1e-6;

  /** A solver that gives up long before its limit has failed, and must not count as slow. */
  static Solve stopped(String solver, Object status, long sinceNanos, double millis, long limit) {
    if ((System.nanoTime() - sinceNanos) / 1e6 < limit / 2.0) {
      throw new IllegalStateException(solver + " ended with " + status + " before its time limit");
    }
    return new Solve(Math.min(millis, (double) limit), Double.NaN);
  }

  boolean finished() {
    return !Double.isNaN(utility);
  }

  /** Fails if this solve finished with another optimum. */
  void check(double optimum, String who) {
    if (finished() && !(Math.abs(utility - optimum) <= TOLERANCE)) {
      throw new IllegalStateException(
          who + " reaches a utility of " + utility + ", but the planner " + optimum);
    }
  }
}
