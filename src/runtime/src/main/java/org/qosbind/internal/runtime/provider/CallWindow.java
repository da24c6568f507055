package org.qosbind.internal.runtime.provider;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.qosbind.internal.model.annotation.RateLimit;

/**
 * This node's calls to one provider within the last period. Not thread-safe.
 *
 * <p>It is a token bucket in which each token comes back one period after it was taken. A bucket
 * that refills evenly would let twice the capacity through in the period after a pause.
 */
final class CallWindow {
  /** Calls are summed in so many steps to a period, which bounds the memory. */
  private static final int STEPS = 1000;

  private static final int STORED_STEPS = 60;

  /** Other nodes know of a call after this time at the latest. */
  private static final long LAG_MILLIS = 2000;

  private final NavigableMap<Long, Long> byTime = new TreeMap<>();
  private long count;
  private long period;

  /**
   * Whether one more call fits. Of what is free as far as all nodes know, each takes its part.
   *
   * @param others the calls that other nodes have in their windows
   */
  boolean hasRoom(RateLimit allowance, double part, long others, long now) {
    period = allowance.periodMillis();
    // 2.5 calls in a second are 3 in 1.2 seconds.
    double whole = isShared() ? allowance.calls() : part * allowance.calls();
    forget(now, (long) (period * Math.ceil(whole) / whole));
    if (!isShared()) {
      return count < whole;
    }
    long fresh = 0;
    for (long calls : byTime.tailMap(now - LAG_MILLIS, false).values()) {
      fresh += calls;
    }
    return fresh < part * (whole - others - (count - fresh));
  }

  /** The calls of a short period would be out of date by the time that others read them. */
  private boolean isShared() {
    return period > LAG_MILLIS;
  }

  private void forget(long now, long span) {
    while (!byTime.isEmpty() && now - byTime.firstKey() >= span) {
      count -= byTime.pollFirstEntry().getValue();
    }
    // After the clock was set back, calls would otherwise stay for longer than a period.
    while (!byTime.isEmpty() && byTime.lastKey() > now + period) {
      count -= byTime.pollLastEntry().getValue();
    }
  }

  /** Adds calls. A negative number takes back some that any node added for that time. */
  void add(RateLimit allowance, long at, long calls) {
    period = allowance.periodMillis();
    byTime.merge(roundedUp(at, period / STEPS), calls, Long::sum);
    count += calls;
  }

  /** How many calls count until when, for other nodes and later runs. */
  Map<Long, Long> used(long now) {
    Map<Long, Long> used = new HashMap<>();
    if (isShared()) {
      byTime
          .tailMap(now - period, false)
          .forEach(
              (at, calls) ->
                  used.merge(roundedUp(at + period, period / STORED_STEPS), calls, Long::sum));
    }
    return used;
  }

  private static long roundedUp(long time, long step) {
    return -Math.floorDiv(-time, step) * step;
  }
}
