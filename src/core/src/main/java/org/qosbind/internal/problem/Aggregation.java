package org.qosbind.internal.problem;

/** How the values of an attribute combine over a composition. */
public enum Aggregation {
  SUM,
  /** As {@link #SUM}, but parallel branches count with the largest. */
  CRITICAL_PATH,
  /** As {@link #SUM}, on logarithms. */
  PRODUCT,
  /** The least over all steps that can run. */
  MIN,
  /** The mean over bound tasks, weighted by their visits. */
  AVERAGE;

  /** Stands in for a factor of 0, which has no logarithm. */
  private static final double SMALLEST_FACTOR = 1e-12;

  /** The value on the scale where this aggregation is linear. */
  public double linear(double value) {
    return this == PRODUCT ? Math.log(value == 0 ? SMALLEST_FACTOR : value) : value;
  }

  /** The inverse of {@link #linear}. */
  public double natural(double linear) {
    return this == PRODUCT ? Math.exp(linear) : linear;
  }
}
