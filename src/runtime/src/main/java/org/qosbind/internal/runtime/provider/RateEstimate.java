package org.qosbind.internal.runtime.provider;

import org.qosbind.internal.estimate.ChangeDetector;

/**
 * A rate of calls that moves only by more than noise. Stored as JSON, so its components' names are
 * a format.
 *
 * @param perSecond the rate in force; 0 until one is measured
 * @param basis the number of calls that have confirmed it
 * @param calls those counted after {@code since}, which is 0 before the first
 */
record RateEstimate(double perSecond, long basis, long calls, long since) {
  static final RateEstimate NONE = new RateEstimate(0, 0, 0, 0);

  private static final int FEWEST_CALLS = 30;
  private static final long LONG_ENOUGH_MILLIS = 60_000;

  /** A count starts afresh after so many calls, or a shift would drown in it. */
  private static final int MOST_CALLS = 5000;

  /** A count within this part of what was expected confirms the rate. */
  private static final double TOLERANCE = 0.03;

  /** Adds calls, and judges the count if it spans at least {@code shortestMillis}. */
  RateEstimate plus(long more, long now, long shortestMillis) {
    if (since == 0 || now < since - LONG_ENOUGH_MILLIS) {
      // Nothing tells how long these calls took.
      return new RateEstimate(perSecond, basis, 0, now);
    }
    long seen = calls + more;
    long millis = now - since;
    if (millis < shortestMillis || (seen < FEWEST_CALLS && millis < LONG_ENOUGH_MILLIS)) {
      return new RateEstimate(perSecond, basis, seen, since);
    }
    double counted = (double) seen;
    double measured = counted * 1000 / millis;
    double expected = perSecond * millis / 1000;
    double tolerated =
        Math.max((1 - TOLERANCE) * expected, Math.min(counted, (1 + TOLERANCE) * expected));
    double deviance = ChangeDetector.deviance(counted, tolerated);
    if (perSecond == 0 || ChangeDetector.DEFAULT.isShift(deviance, 1)) {
      // The count may hold calls from before the shift, so the next one soon outweighs it.
      return new RateEstimate(measured, Math.min(seen, FEWEST_CALLS), 0, now);
    }
    boolean refines = ChangeDetector.isRefinement(deviance, counted, (double) basis);
    double rate = refines ? measured : perSecond;
    long confirmed = refines || deviance == 0 ? Math.max(seen, basis) : basis;
    return seen < MOST_CALLS
        ? new RateEstimate(rate, confirmed, seen, since)
        : new RateEstimate(rate, confirmed, 0, now);
  }
}
