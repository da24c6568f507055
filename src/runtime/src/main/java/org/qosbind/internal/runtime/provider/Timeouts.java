package org.qosbind.internal.runtime.provider;

import org.qosbind.internal.estimate.Ejection;

/** How long a provider is waited for, where its task does not say. All times are milliseconds. */
final class Timeouts {
  private static final long SHORTEST = 1000;
  private static final long UNMEASURED = 30_000;
  private static final int CALL_TIMES = 5;
  private static final int MOST_DOUBLINGS = 4;
  private static final int CALL_TIMES_OF_PATIENCE = 10;

  private Timeouts() {}

  /**
   * After how long a call is overdue.
   *
   * @param recent the mean time of the latest answers, or NaN
   */
  static long ofCall(Load.Expected expected, double recent, Ejection state) {
    double least =
        Double.isNaN(expected.slowest()) ? UNMEASURED : Math.max(SHORTEST, expected.slowest());
    // An unknown time is NaN, which the cast makes 0.
    long usual = Math.max((long) expected.mean(), (long) recent);
    // One that has become slower than its time-out would otherwise fail every probe.
    int doublings = state.ejected() ? Math.min(MOST_DOUBLINGS, state.trips()) : 0;
    return Math.min(
        Integer.MAX_VALUE,
        Math.max((long) Math.min(least, Integer.MAX_VALUE), CALL_TIMES * usual) << doublings);
  }

  /**
   * How long a task may wait for a worker that finishes no call.
   *
   * @param usual a call's time, or NaN
   */
  static long ofWorker(double usual, long longestCoolDown) {
    return Math.max(longestCoolDown, (long) (CALL_TIMES_OF_PATIENCE * usual));
  }
}
