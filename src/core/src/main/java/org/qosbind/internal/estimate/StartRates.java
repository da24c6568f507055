package org.qosbind.internal.estimate;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How many calls a provider has been sent over time. Not thread-safe. */
final class StartRates {
  private static final int MOST_READINGS = 128;
  private static final int READINGS_PER_SPAN = 4;

  /** Added to both counts, so that chance among a few calls is no fall. */
  private static final double NOISE = 3;

  private final NavigableMap<Long, Long> totals = new TreeMap<>();

  void note(long now, long total, long span) {
    if (totals.isEmpty() || now - totals.lastKey() >= span / READINGS_PER_SPAN) {
      totals.put(now, total);
    }
    if (totals.size() > MOST_READINGS) {
      totals.pollFirstEntry();
    }
  }

  /** The calls of the latest span as a part of those in the span around that time; at most 1. */
  double partLeft(long then, long span) {
    if (totals.isEmpty()) {
      return 1;
    }
    double earlier = within(Math.max(totals.firstKey(), then - span / 2), span);
    return Math.min(1, (within(totals.lastKey() - span, span) + NOISE) / (earlier + NOISE));
  }

  private long within(long from, long span) {
    return total(from + span) - total(from);
  }

  private long total(long at) {
    Map.Entry<Long, Long> reading = totals.floorEntry(at);
    return (reading != null ? reading : totals.firstEntry()).getValue();
  }
}
