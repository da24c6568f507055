package org.qosbind.internal.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.qosbind.internal.problem.Spread;

/**
 * Weighted response times in buckets that are 9% wide. Each time counts as the slowest one in its
 * bucket, which errs on the slow side and is exact for a provider with a few distinct times.
 *
 * @param bins in rising order
 */
public record Histogram(List<Bin> bins) {
  public static final Histogram EMPTY = new Histogram(List.of());

  private static final double BUCKETS_PER_E = 8 / Math.log(2);

  /** Begins at about 50 days. */
  private static final int LAST_BUCKET = 255;

  private static final double FORGOTTEN = 0.01;
  private static final double ROUNDING = 1e-18;

  /** Standard errors. High, because the test runs at every bucket, twice a second, for ever. */
  private static final double DEVIATION = 4;

  /** Bounds the planner's work. */
  private static final int MOST_ATOMS = 24;

  /** The calls of one bucket, and the time of the slowest. */
  public record Bin(int bucket, double weight, double slowest) {
    Bin plus(Bin other) {
      return new Bin(
          Math.max(bucket, other.bucket), weight + other.weight, Math.max(slowest, other.slowest));
    }
  }

  public Histogram {
    bins = List.copyOf(bins);
  }

  static Histogram of(double millis) {
    int bucket = (int) Math.min(LAST_BUCKET, BUCKETS_PER_E * Math.log1p(millis));
    return new Histogram(List.of(new Bin(bucket, 1, millis)));
  }

  Histogram plus(Histogram other) {
    if (bins.isEmpty() || other.bins.isEmpty()) {
      return bins.isEmpty() ? other : this;
    }
    List<Bin> merged = new ArrayList<>(bins.size() + other.bins.size());
    int next = 0;
    for (Bin bin : other.bins) {
      while (next < bins.size() && bins.get(next).bucket < bin.bucket) {
        merged.add(bins.get(next++));
      }
      boolean shared = next < bins.size() && bins.get(next).bucket == bin.bucket;
      merged.add(shared ? bin.plus(bins.get(next++)) : bin);
    }
    merged.addAll(bins.subList(next, bins.size()));
    return new Histogram(merged);
  }

  Histogram times(double factor) {
    if (bins.isEmpty()) {
      return this;
    }
    List<Bin> faded = new ArrayList<>(bins.size());
    for (Bin bin : bins) {
      if (bin.weight * factor >= FORGOTTEN) {
        faded.add(new Bin(bin.bucket, bin.weight * factor, bin.slowest));
      }
    }
    return new Histogram(faded);
  }

  double weight() {
    return weightFrom(0);
  }

  private double weightFrom(int bucket) {
    double weight = 0;
    for (Bin bin : bins) {
      weight += bin.bucket >= bucket ? bin.weight : 0;
    }
    return weight;
  }

  /** The time that calls of more than this weight reach; 0 if there are not so many. */
  double reachedBy(double weight) {
    double slower = 0;
    for (int i = bins.size() - 1; i >= 0; i--) {
      slower += bins.get(i).weight;
      if (slower > weight) {
        return bins.get(i).slowest;
      }
    }
    return 0;
  }

  /** Whether the two differ by more than noise in the share of calls beyond some time. */
  boolean contradicts(Histogram other) {
    double n = weight();
    double m = other.weight();
    double mine = 0;
    double theirs = 0;
    // Once one has no bins left, the difference can only shrink.
    for (int i = bins.size() - 1, j = other.bins.size() - 1; i >= 0 && j >= 0; ) {
      int bucket = Math.max(bins.get(i).bucket, other.bins.get(j).bucket);
      mine += bins.get(i).bucket == bucket ? bins.get(i--).weight : 0;
      theirs += other.bins.get(j).bucket == bucket ? other.bins.get(j--).weight : 0;
      double pooled = (mine + theirs) / (n + m);
      double variance = Math.max(ROUNDING, pooled * (1 - pooled) * (1 / n + 1 / m));
      double difference = mine / n - theirs / m;
      if (difference * difference > DEVIATION * DEVIATION * variance) {
        return true;
      }
    }
    return false;
  }

  /**
   * The times as multiples of the mean that plans use. The share of calls beyond each time is
   * raised by one standard error, so that a few lucky calls do not pass for a thin tail.
   */
  public Spread spread(double meanMillis) {
    if (bins.isEmpty() || !(meanMillis > 0)) {
      return Spread.NONE;
    }
    double n = weight();
    List<Bin> atoms = new ArrayList<>();
    double slower = 0;
    for (int i = bins.size() - 1; i >= 0 && slower < 1; i--) {
      Bin bin = bins.get(i);
      double seen = Math.min(1, weightFrom(bin.bucket) / n);
      double upper = Math.min(1, seen + Math.sqrt(seen * (1 - seen) / n));
      if (upper > slower) {
        atoms.add(new Bin(bin.bucket, upper - slower, bin.slowest));
        slower = upper;
      }
    }
    while (atoms.size() > MOST_ATOMS) {
      mergeCheapest(atoms);
    }
    atoms.sort(Comparator.comparingInt(Bin::bucket));
    return new Spread(
        atoms.stream().map(atom -> atom.slowest / meanMillis).toList(),
        atoms.stream().map(Bin::weight).toList());
  }

  /** Merges one atom into its slower neighbour, where that adds least to the tail in proportion. */
  private static void mergeCheapest(List<Bin> slowestFirst) {
    double[] error = new double[slowestFirst.size()];
    double tail = 0;
    for (int i = 1; i < error.length; i++) {
      Bin slower = slowestFirst.get(i - 1);
      Bin atom = slowestFirst.get(i);
      tail += slower.weight;
      error[i] = atom.weight / Math.sqrt(tail) * (slower.slowest - atom.slowest);
    }
    int least =
        IntStream.range(1, error.length)
            .boxed()
            .min(Comparator.comparingDouble(i -> error[i]))
            .orElseThrow();
    Bin merged = slowestFirst.remove(least);
    slowestFirst.set(least - 1, slowestFirst.get(least - 1).plus(merged));
  }
}
