package org.qosbind.internal.evaluation;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.qosbind.internal.problem.Spread;

/**
 * A discrete distribution. Immutable.
 *
 * <p>Operations are exact until a result would have more atoms than the given resolution. Then mass
 * is spread to fewer atoms in a way that keeps the mean, the least and the largest value, and can
 * only raise the mean of a later maximum.
 */
public final class Distribution {
  public static final Distribution ZERO = point(0);

  /** Values this close, relative to their size, are one atom: sums differ by rounding. */
  private static final double SAME = 1e-13;

  private final double[] values;
  private final double[] masses;

  private Distribution(double[] values, double[] masses) {
    this.values = values;
    this.masses = masses;
  }

  public static Distribution point(double value) {
    return new Distribution(new double[] {value}, new double[] {1});
  }

  /** From values in any order, with probabilities that sum to 1. */
  public static Distribution of(double[] values, double[] probabilities) {
    return ZERO.shiftedCopies(values, probabilities, 0, values.length);
  }

  public static Distribution of(Spread spread) {
    return of(
        spread.factors().stream().mapToDouble(f -> f).toArray(),
        spread.probabilities().stream().mapToDouble(p -> p).toArray());
  }

  public Distribution map(DoubleUnaryOperator function) {
    return of(Arrays.stream(values).map(function).toArray(), masses);
  }

  public int size() {
    return values.length;
  }

  /** The value of an atom; atoms are in rising order. */
  public double value(int atom) {
    return values[atom];
  }

  public double mass(int atom) {
    return masses[atom];
  }

  public double mean() {
    double mean = 0;
    for (int i = 0; i < values.length; i++) {
      mean += values[i] * masses[i];
    }
    return mean;
  }

  /** The value with at most {@code tail} of the mass above it if {@code upper}, else below it. */
  public double quantile(boolean upper, double tail) {
    int atom = upper ? size() - 1 : 0;
    double beyond = masses[atom];
    for (int left = size(); left > 1 && beyond <= tail; left--) {
      atom += upper ? -1 : 1;
      beyond += masses[atom];
    }
    return values[atom];
  }

  /** This one with probability {@code 1 - share}, else the other. */
  public Distribution mix(Distribution other, double share) {
    return merge(this, 1 - share, other, share);
  }

  /** The sum of independent draws. */
  public Distribution plus(Distribution other, int resolution) {
    if (other.size() > size()) {
      return other.plus(this, resolution);
    }
    if (addsExactly(other, resolution)) {
      return shiftedCopies(other.values, other.masses, 0, other.size());
    }
    Distribution small = other.coarsen((int) Math.sqrt(resolution));
    return coarsen(resolution / small.size())
        .shiftedCopies(small.values, small.masses, 0, small.size());
  }

  /** The larger of independent draws. */
  public Distribution max(Distribution other) {
    Atoms result = new Atoms(size() + other.size());
    double mine = 0;
    double theirs = 0;
    for (int i = 0, j = 0; i < size() || j < other.size(); ) {
      if (j == other.size() || (i < size() && values[i] <= other.values[j])) {
        result.add(values[i], masses[i] * theirs);
        mine += masses[i++];
      } else {
        result.add(other.values[j], other.masses[j] * mine);
        theirs += other.masses[j++];
      }
    }
    return result.build();
  }

  /** The largest of {@code count} independent draws, at least one. */
  public Distribution largestOf(int count) {
    Atoms result = new Atoms(size());
    double below = 0;
    double before = 0;
    for (int i = 0; i < size(); i++) {
      below += masses[i];
      double all = i == size() - 1 ? 1 : Math.pow(Math.min(1, below), count);
      result.add(values[i], all - before);
      before = all;
    }
    return result.build();
  }

  /** Whether {@link #plus} is exact at this resolution. */
  public boolean addsExactly(Distribution other, int resolution) {
    return (long) size() * other.size() <= resolution;
  }

  /** At most about {@code atoms} atoms, placed where mass and spacing make them matter most. */
  public Distribution coarsen(int atoms) {
    int last = size() - 1;
    if (last < Math.max(2, atoms)) {
      return this;
    }
    double[] importance = new double[last];
    double total = 0;
    for (int i = 1; i < last; i++) {
      // As a share of the range, so that its square cannot overflow.
      double width = (values[i + 1] - values[i - 1]) / (values[last] - values[0]);
      importance[i] = Math.cbrt(masses[i] * width * width);
      total += importance[i];
    }
    Atoms result = new Atoms(size());
    result.add(values[0], masses[0]);
    double passed = 0;
    for (int left = 0, right = 1; right <= last; right++) {
      if (right == last || (passed += importance[right]) > total / atoms) {
        double mass = 0;
        double moved = 0;
        for (int i = left + 1; i <= right; i++) {
          mass += masses[i];
          moved += masses[i] * (values[i] - values[left]) / (values[right] - values[left]);
        }
        result.add(values[left], mass - moved);
        result.add(values[right], moved);
        left = right;
        passed = 0;
      }
    }
    return result.build();
  }

  private Distribution shiftedCopies(double[] shifts, double[] weights, int from, int to) {
    if (to - from > 1) {
      int middle = (from + to) >>> 1;
      return merge(
          shiftedCopies(shifts, weights, from, middle),
          1,
          shiftedCopies(shifts, weights, middle, to),
          1);
    }
    Atoms result = new Atoms(size());
    for (int i = 0; i < size(); i++) {
      result.add(values[i] + shifts[from], masses[i] * weights[from]);
    }
    return result.build();
  }

  private static Distribution merge(Distribution a, double ofA, Distribution b, double ofB) {
    Atoms result = new Atoms(a.size() + b.size());
    for (int i = 0, j = 0; i < a.size() || j < b.size(); ) {
      if (j == b.size() || (i < a.size() && a.values[i] <= b.values[j])) {
        result.add(a.values[i], ofA * a.masses[i++]);
      } else {
        result.add(b.values[j], ofB * b.masses[j++]);
      }
    }
    return result.build();
  }

  /** Collects atoms in rising order. */
  private static final class Atoms {
    private final double[] values;
    private final double[] masses;
    private int count;

    Atoms(int capacity) {
      values = new double[capacity];
      masses = new double[capacity];
    }

    void add(double value, double mass) {
      if (mass <= 0) {
        return;
      }
      if (count == 0 || value - values[count - 1] > SAME * Math.abs(value)) {
        values[count++] = value;
      }
      masses[count - 1] += mass;
    }

    Distribution build() {
      return count == values.length
          ? new Distribution(values, masses)
          : new Distribution(Arrays.copyOf(values, count), Arrays.copyOf(masses, count));
    }
  }
}
