package org.qosbind.internal.planning.lp;

import java.util.Arrays;
import org.qosbind.internal.planning.lp.Program.Feed;
import org.qosbind.internal.planning.lp.Program.Member;

/** One task's candidates after pruning, in flat arrays, with their cost at the latest prices. */
final class Offer {
  final Member member;
  final double[] cost;
  private final Domain domain;
  private final int[] kept;
  private final double[][] series;
  private final double[] multipliers;

  Offer(Member member, Domain domain) {
    this.member = member;
    this.domain = domain;
    kept = Skyline.of(member, domain);
    series = member.series().clone();
    for (int s = 0; s < series.length && kept.length < domain.size(); s++) {
      double[] all = series[s];
      series[s] = new double[kept.length];
      Arrays.setAll(series[s], k -> all[kept[k]]);
    }
    cost = new double[kept.length];
    multipliers = new double[series.length];
  }

  /** Fills {@link #cost} from every feed but the peak. */
  void price(int[] nodes, double[] prices) {
    Arrays.fill(multipliers, 0);
    Feed[] feeds = member.feeds();
    for (int f = 0; f < feeds.length; f++) {
      if (f != member.peak()) {
        multipliers[feeds[f].series()] += prices[nodes[feeds[f].position()]] * feeds[f].factor();
      }
    }
    Arrays.fill(cost, 0);
    for (int s = 0; s < series.length; s++) {
      double multiplier = multipliers[s];
      double[] values = series[s];
      if (multiplier != 0) {
        for (int k = 0; k < cost.length; k++) {
          cost[k] += multiplier * values[k];
        }
      }
    }
  }

  /** The position of the cheapest candidate. */
  int cheapest() {
    int best = 0;
    double least = cost[0];
    for (int k = 1; k < cost.length; k++) {
      if (cost[k] < least) {
        least = cost[k];
        best = k;
      }
    }
    return best;
  }

  Mix cheapestMix() {
    return domain.isFree() ? Mix.only(kept[cheapest()]) : domain.cheapest(cost);
  }

  /** What the candidate at a position feeds to the block's peak. */
  double height(int position) {
    Feed feed = member.feeds()[member.peak()];
    return feed.factor() * series[feed.series()][position];
  }

  int candidate(int position) {
    return kept[position];
  }
}
