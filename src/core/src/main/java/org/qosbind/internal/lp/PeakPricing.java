package org.qosbind.internal.lp;

import java.util.PriorityQueue;
import org.qosbind.internal.formula.Mix;

/**
 * Pricing for a peak: the maximum over single tasks' mean values (their heights), such as the
 * negated least throughput.
 *
 * <p>Under a ceiling on the heights, each task's least cost follows the lower convex hull of its
 * candidates' (height, cost) points. The ceiling comes down from the highest task for as long as
 * the price of the peak exceeds the summed slopes of the tasks at the ceiling.
 */
final class PeakPricing {
  private PeakPricing() {}

  static Mix[] cheapest(TaskPricing[] pricings, double price) {
    Hull[] hulls = new Hull[pricings.length];
    PriorityQueue<Hull> highest =
        new PriorityQueue<>(pricings.length, (a, b) -> Double.compare(b.nextHeight, a.nextHeight));
    for (int m = 0; m < pricings.length; m++) {
      hulls[m] = new Hull(pricings[m]);
      highest.add(hulls[m]);
    }
    double slope = 0;
    double ceiling;
    do {
      Hull hull = highest.remove();
      ceiling = hull.nextHeight;
      slope -= hull.slope;
      hull.advance();
      slope += hull.slope;
      highest.add(hull);
    } while (slope < price);
    Mix[] mixes = new Mix[pricings.length];
    for (int m = 0; m < mixes.length; m++) {
      mixes[m] = hulls[m].under(ceiling);
    }
    return mixes;
  }

  /** A walk down one task's hull, now on the edge from {@code last} to {@code next}. */
  private static final class Hull {
    private final TaskPricing pricing;
    private int last;
    private int next;
    private double nextHeight;
    private double slope;

    Hull(TaskPricing pricing) {
      this.pricing = pricing;
      next = pricing.cheapestAnew();
      last = next;
      nextHeight = pricing.height(next);
    }

    /** Moves to the next edge. Past the lowest candidate, the slope is infinite. */
    void advance() {
      last = next;
      double height = nextHeight;
      slope = Double.POSITIVE_INFINITY;
      for (int k = 0; k < pricing.cost.length; k++) {
        double drop = height - pricing.height(k);
        double rise = pricing.cost[k] - pricing.cost[last];
        if (rise < slope * drop && drop > 0) {
          slope = rise / drop;
          next = k;
        }
      }
      nextHeight = pricing.height(next);
    }

    Mix under(double ceiling) {
      if (last == next || ceiling <= nextHeight) {
        return Mix.only(pricing.candidate(next));
      }
      double lastHeight = pricing.height(last);
      if (ceiling >= lastHeight) {
        return Mix.only(pricing.candidate(last));
      }
      // Neither share is taken as 1 minus the other, which would lose the digits of a tiny one.
      double drop = lastHeight - nextHeight;
      return new Mix(
          new int[] {pricing.candidate(last), pricing.candidate(next)},
          new double[] {(ceiling - nextHeight) / drop, (lastHeight - ceiling) / drop});
    }
  }
}
