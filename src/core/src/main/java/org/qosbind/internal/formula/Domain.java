package org.qosbind.internal.formula;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mixes that one task may take. */
@SuppressWarnings("ArrayRecordComponent")
public record Domain(int size, double @Nullable [] minShares, double @Nullable [] maxShares) {
  public static Domain free(int candidates) {
    return new Domain(candidates, null, null);
  }

  public static Domain limited(double[] least, double[] most) {
    return new Domain(least.length, least, most);
  }

  public boolean isFree() {
    return minShares == null;
  }

  public double least(int candidate) {
    return minShares == null ? 0 : minShares[candidate];
  }

  public double most(int candidate) {
    return maxShares == null ? 1 : maxShares[candidate];
  }

  /** The candidates that may have a share. */
  public int[] open() {
    return IntStream.range(0, size).filter(j -> most(j) > 0).toArray();
  }

  /** Whether the mix keeps every share limit, up to the tolerance. */
  public boolean admits(Mix mix, double tolerance) {
    for (int candidate : mix.candidates()) {
      if (candidate >= size) {
        return false;
      }
    }
    if (isFree()) {
      return true;
    }
    double[] shares = new double[size];
    mix.addTo(shares, 1);
    return IntStream.range(0, size)
        .allMatch(j -> shares[j] >= least(j) - tolerance && shares[j] <= most(j) + tolerance);
  }

  /** The mix of least cost: each candidate's least share, then the cheapest up to their most. */
  public Mix cheapest(double[] cost) {
    double[] shares = new double[size];
    double left = 1;
    for (int j = 0; j < size; j++) {
      shares[j] = least(j);
      left -= shares[j];
    }
    Iterable<Integer> order =
        IntStream.range(0, size).boxed().sorted(Comparator.comparingDouble(j -> cost[j])).toList();
    for (int j : order) {
      if (left > 1e-14) {
        double more = Math.min(left, most(j) - shares[j]);
        shares[j] += more;
        left -= more;
      }
    }
    return Mix.of(shares);
  }
}
