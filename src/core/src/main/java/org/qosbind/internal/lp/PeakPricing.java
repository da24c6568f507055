package org.qosbind.internal.lp;

import java.util.PriorityQueue;
import org.qosbind.internal.formula.Mix;

/**
 * Prices tasks that together pay for the largest of their mean heights.
 *
 * <p>Under a ceiling, each task's least cost follows the lower convex hull of its candidates'
 * (height, cost) points. The ceiling comes down from the highest task for as long as the price of
 * the peak exceeds the summed slopes of the tasks that it presses on.
 */
final class PeakPricing {
  private PeakPricing() {}

  static Mix[] cheapest(TaskPricing[] offers, double price) {
    Hull[] hulls = new Hull[offers.length];
    PriorityQueue<Hull> highest =
        new PriorityQueue<>(offers.length, (a, b) -> Double.compare(b.nextHeight, a.nextHeight));
    for (int m = 0; m < offers.length; m++) {
      hulls[m] = new Hull(offers[m]);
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
    Mix[] mixes = new Mix[offers.length];
    for (int m = 0; m < mixes.length; m++) {
      mixes[m] = hulls[m].under(ceiling);
    }
    return mixes;
  }

  /** A walk down one task's hull, now on the edge from {@code last} to {@code next}. */
  private static final class Hull {
    private final TaskPricing offer;
    private int last;
    private int next;
    private double nextHeight;
    private double slope;

    Hull(TaskPricing offer) {
      this.offer = offer;
      next = offer.cheapestAnew();
      last = next;
      nextHeight = offer.height(next);
    }

    /** Moves to the next edge. Past the lowest candidate, the slope is infinite. */
    void advance() {
      last = next;
      double height = nextHeight;
      slope = Double.POSITIVE_INFINITY;
      for (int k = 0; k < offer.cost.length; k++) {
        double drop = height - offer.height(k);
        double rise = offer.cost[k] - offer.cost[last];
        if (rise < slope * drop && drop > 0) {
          slope = rise / drop;
          next = k;
        }
      }
      nextHeight = offer.height(next);
    }

    Mix under(double ceiling) {
      if (last == next || ceiling <= nextHeight) {
        return Mix.only(offer.candidate(next));
      }
      double lastHeight = offer.height(last);
      if (ceiling >= lastHeight) {
        return Mix.only(offer.candidate(last));
      }
      // Neither share is taken as 1 minus the other, which would lose the digits of a tiny one.
      double drop = lastHeight - nextHeight;
      return new Mix(
          new int[] {offer.candidate(last), offer.candidate(next)},
          new double[] {(ceiling - nextHeight) / drop, (lastHeight - ceiling) / drop});
    }
  }
}
