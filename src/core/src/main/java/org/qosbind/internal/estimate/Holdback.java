package org.qosbind.internal.estimate;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Holds a slow provider's samples back until the calls that started with them have ended too. Not
 * thread-safe.
 *
 * <p>When a share rises, failures and quick calls come back first, and when it falls, the slow ones
 * come last. Without the wait, that bias would look like a change and move the share again.
 */
public final class Holdback {
  /** The wait from a call's start, as a multiple of the usual time. */
  private static final double WAIT = 3;

  /** A provider that is quicker than this ends most calls within the batch that they start in. */
  private static final double SLOW_MILLIS = 500;

  private static final double LONGEST_WAIT_MILLIS = 86_400_000;

  /** Samples that are due close together are summed, which bounds the memory. */
  private static final int SLOTS = 16;

  private final NavigableMap<Long, Map<String, Window>> byDueTime = new TreeMap<>();

  /**
   * Holds a sample, if it has to wait.
   *
   * @param usualMillis the time that plans expect of the provider, or NaN
   */
  public boolean holds(
      String attribute, double value, long startedAt, double usualMillis, long now) {
    if (!(usualMillis > SLOW_MILLIS)) {
      return false;
    }
    long wait = (long) Math.min(WAIT * usualMillis, LONGEST_WAIT_MILLIS);
    long due = Math.min(startedAt, now) + wait;
    if (due <= now) {
      return false;
    }
    long slot = Long.highestOneBit(wait / SLOTS);
    byDueTime
        .computeIfAbsent(Math.floorDiv(due, slot) * slot, time -> new HashMap<>())
        .merge(attribute, Measure.of(attribute).sample(value), Window::plus);
    return true;
  }

  /** Hands the samples that have waited long enough to a batch, by attribute. */
  public void release(long now, BiConsumer<String, Window> batch) {
    while (!byDueTime.isEmpty() && byDueTime.firstKey() <= now) {
      byDueTime.pollFirstEntry().getValue().forEach(batch);
    }
  }

  public void clear() {
    byDueTime.clear();
  }
}
