package org.qosbind.internal.runtime.realised;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Values of any sign and size in buckets that are 1.5% wide. Each counts as its bucket's mean,
 * which is exact for a few distinct values. Stored as JSON, so its components' names are a format.
 */
record Quantiles(Map<Integer, Bucket> buckets) {
  static final Quantiles NONE = new Quantiles(Map.of());

  private static final double BUCKETS_PER_E = 1 / Math.log(1.015);

  /** Smaller values share the bucket of 0. */
  private static final double SMALLEST = 1e-12;

  record Bucket(double n, double sum) {
    Bucket plus(Bucket other) {
      return new Bucket(n + other.n, sum + other.sum);
    }
  }

  /** Each value with the same weight. */
  static Quantiles of(double[] values, double weight) {
    Map<Integer, Bucket> buckets = new HashMap<>();
    for (double value : values) {
      int size = (int) (BUCKETS_PER_E * Math.log(Math.max(1, Math.abs(value) / SMALLEST)));
      buckets.merge(value < 0 ? -size : size, new Bucket(weight, weight * value), Bucket::plus);
    }
    return new Quantiles(buckets);
  }

  Quantiles plus(Quantiles other) {
    return new Quantiles(Block.merged(buckets, other.buckets, Bucket::plus));
  }

  /** The value with at most {@code tail} of all above it if {@code upper}, else below it. */
  double beyond(boolean upper, double tail) {
    NavigableMap<Integer, Bucket> rising = new TreeMap<>(buckets);
    double left = tail * rising.values().stream().mapToDouble(Bucket::n).sum() + 1e-9;
    double value = Double.NaN;
    for (Bucket bucket : (upper ? rising.descendingMap() : rising).values()) {
      if (left >= 0) {
        value = bucket.sum / bucket.n;
      }
      left -= bucket.n;
    }
    return value;
  }
}
