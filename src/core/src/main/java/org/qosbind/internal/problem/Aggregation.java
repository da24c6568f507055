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

  /** The linear value of a part in which nothing counts. */
  public double neutral() {
    return this == MIN ? Double.POSITIVE_INFINITY : 0;
  }

  /** Whether only the largest of this part's children or copies counts. */
  public boolean takesLargest(Node part) {
    return this == CRITICAL_PATH && part.isParallel();
  }

  /** The linear value of two runs within a part. An average is summed, and divided at the end. */
  public double combine(Node part, double a, double b) {
    if (this == MIN) {
      return Math.min(a, b);
    }
    return takesLargest(part) ? Math.max(a, b) : a + b;
  }

  /** {@link #combine} over equal runs of a part's body, which may be infinitely many. */
  public double repeat(Node part, double body, double runs) {
    if (runs == 0) {
      return neutral();
    }
    return this == MIN || takesLargest(part) || body == 0 ? body : body * runs;
  }
}
