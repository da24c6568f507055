package org.qosbind.internal.estimate;

import java.util.List;
import org.qosbind.internal.estimate.Histogram.Bin;

/**
 * Estimates what the calls that are missing from a sample add to its mean. With a heavy tail, most
 * samples have too low a mean: the calls that carry it are too rare to have come, or still open.
 *
 * <p>The slowest calls are fitted with a Pareto tail, P(time > x) ~ x^(-1/γ), by Hill's estimator.
 * A call beyond x then takes x / (1 − γ) on average. A light tail has a small γ, and adds nothing
 * of note.
 */
final class Tail {
  private static final double FEWEST_CALLS = 30;

  /** Of n calls, this many times √n are the tail. */
  private static final double FITTED = 2;

  /** Towards 1 the mean grows without bound, and so would the effect of noise in γ. */
  private static final double HEAVIEST = 0.6;

  private static final double CALLS_AROUND_A_FREAK = 200;

  /** One call adds at most this part of the others' mean. */
  private static final double MOST_OF_ONE = 0.5;

  private static final int ITERATIONS = 8;

  private Tail() {}

  /**
   * In milliseconds.
   *
   * @param horizon about the longest that a call can have taken and still be in the sample
   */
  static double unseen(Window samples, double horizon) {
    Histogram times = samples.histogram();
    double n = times.weight();
    if (n < FEWEST_CALLS) {
      return 0;
    }
    List<Bin> bins = times.bins();
    int edge = bins.size() - 1;
    double seen = 0;
    double logs = 0;
    for (; edge > 0 && seen + bins.get(edge).weight() <= FITTED * Math.sqrt(n); edge--) {
      seen += bins.get(edge).weight();
      logs += bins.get(edge).weight() * Math.log1p(bins.get(edge).slowest());
    }
    if (seen < 1) {
      return 0;
    }
    double start = bins.get(edge).slowest() + 1;
    double excess = logs - seen * Math.log(start);
    double reach = Math.max(2, horizon / start);
    double gamma = Math.min(HEAVIEST, excess / seen);
    double open = 0;
    for (int i = 0; i < ITERATIONS; i++) {
      open = seen / (Math.pow(reach, 1 / gamma) - 1);
      gamma = Math.min(HEAVIEST, (excess + open * Math.log(reach)) / seen);
    }
    double stillOpen = open * start * reach / (1 - gamma);
    // About one call of any sample lies beyond start · seen^γ, and usually not by its average.
    double tooRare = start * Math.pow(seen, gamma) * gamma * gamma / (1 - gamma);
    double largest = bins.get(bins.size() - 1).slowest();
    // After a change, the mean rests on more calls than the histogram has, and misses less.
    return Math.max(stillOpen / n, Math.min(tooRare, largest) / Math.max(n, samples.weight()));
  }

  /**
   * The part of the mean, in milliseconds, that rests on one freak call alone. It could otherwise
   * take a provider's calls away, and with them the samples that would outweigh it. What one call
   * may add grows with their number, so nothing is cut off for ever.
   */
  static double freak(Window samples) {
    List<Bin> bins = samples.histogram().bins();
    if (samples.weight() < CALLS_AROUND_A_FREAK || bins.isEmpty()) {
      return 0;
    }
    Bin top = bins.get(bins.size() - 1);
    double added = Math.min(samples.mean(), top.weight() * top.slowest() / samples.weight());
    return top.weight() > 1 ? 0 : Math.max(0, added - MOST_OF_ONE * (samples.mean() - added));
  }

  /** By how much the mean logarithm is lower without the calls that take longer than that. */
  static double levelBeyond(Histogram times, double millis, double level) {
    double sum = 0;
    for (Bin bin : times.bins()) {
      sum += bin.slowest() > millis ? bin.weight() * (Math.log1p(bin.slowest()) - level) : 0;
    }
    return sum > 0 ? sum / times.weight() : 0;
  }
}
