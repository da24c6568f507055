package org.qosbind.internal.lp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.lp.Program.Feed;
import org.qosbind.internal.lp.Program.Member;

/** One task's candidates in flat arrays, with their cost at the latest prices. */
final class TaskPricing {
  /** Pruning costs about as much as this many passes, so a task that needs fewer goes without. */
  private static final int PASSES_BEFORE_PRUNING = 14;

  final Member member;
  final Domain domain;
  double[] cost;
  private int @Nullable [] kept;
  private double[][] series;
  private final double[] multipliers;
  private int passes;

  /** The last full pass: its multipliers, its winner, and by how much that won. */
  private final double[] passedAt;

  private @Nullable Mix winner;
  private double lead;
  private double[] ranges = {};

  TaskPricing(Member member, Domain domain) {
    this.member = member;
    this.domain = domain;
    series = member.series();
    cost = new double[domain.size()];
    multipliers = new double[series.length];
    passedAt = new double[series.length];
  }

  /** Takes the prices of every feed but the peak. */
  void setPrices(int[] nodes, double[] prices) {
    Arrays.fill(multipliers, 0);
    Feed[] feeds = member.feeds();
    for (int f = 0; f < feeds.length; f++) {
      if (f != member.peak()) {
        multipliers[feeds[f].series()] += prices[nodes[feeds[f].position()]] * feeds[f].factor();
      }
    }
  }

  /** Fills {@link #cost}. */
  void pass() {
    if (++passes == PASSES_BEFORE_PRUNING) {
      prune();
    }
    double[] sums = cost;
    Arrays.fill(sums, 0);
    int s = 0;
    // Taking two series in one loop halves the reads and writes of the sums.
    for (; s + 1 < series.length; s += 2) {
      double first = multipliers[s];
      double second = multipliers[s + 1];
      double[] firsts = series[s];
      double[] seconds = series[s + 1];
      for (int k = 0; k < sums.length; k++) {
        sums[k] += first * firsts[k] + second * seconds[k];
      }
    }
    if (s < series.length) {
      double last = multipliers[s];
      double[] lasts = series[s];
      for (int k = 0; k < sums.length; k++) {
        sums[k] += last * lasts[k];
      }
    }
  }

  private void prune() {
    int[] undominated = Dominance.of(member, domain);
    if (undominated.length < domain.size()) {
      kept = undominated;
      cost = new double[undominated.length];
      series = new double[series.length][undominated.length];
      for (int s = 0; s < series.length; s++) {
        for (int k = 0; k < undominated.length; k++) {
          series[s][k] = member.series()[s][undominated[k]];
        }
      }
    }
  }

  /** The position of the cheapest candidate at the last pass. */
  int cheapest() {
    int best = 0;
    double least = cost[0];
    double second = Double.POSITIVE_INFINITY;
    for (int k = 1; k < cost.length; k++) {
      if (cost[k] < second) {
        second = Math.max(least, cost[k]);
        if (cost[k] < least) {
          least = cost[k];
          best = k;
        }
      }
    }
    lead = second - least;
    return best;
  }

  /** Skips the pass while prices have moved too little for another candidate to be the cheapest. */
  Mix cheapestMix() {
    if (winner != null
        && (Arrays.equals(multipliers, passedAt) || (passes > 2 && drift() < lead))) {
      return winner;
    }
    pass();
    if (!domain.isFree()) {
      return domain.cheapest(cost);
    }
    System.arraycopy(multipliers, 0, passedAt, 0, passedAt.length);
    int best = candidate(cheapest());
    winner = winner != null && winner.candidates()[0] == best ? winner : Mix.only(best);
    return winner;
  }

  /** The most by which the difference between two candidates' costs can have changed. */
  private double drift() {
    if (ranges.length == 0) {
      ranges = new double[series.length];
      Arrays.setAll(ranges, s -> DualBound.range(series[s]));
    }

    double drift = 0;
    for (int s = 0; s < multipliers.length; s++) {
      drift += Math.abs(multipliers[s] - passedAt[s]) * ranges[s];
    }
    return drift;
  }

  /** The cheapest position by a full pass. It overwrites the costs, so the cached winner goes. */
  int cheapestAnew() {
    winner = null;
    pass();
    return cheapest();
  }

  /** What the candidate at a position feeds to the block's peak. */
  double height(int position) {
    Feed feed = member.feeds()[member.peak()];
    return feed.factor() * series[feed.series()][position];
  }

  int candidate(int position) {
    return kept == null ? position : kept[position];
  }
}
