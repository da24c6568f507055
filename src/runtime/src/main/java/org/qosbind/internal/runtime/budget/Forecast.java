package org.qosbind.internal.runtime.budget;

import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.LongStream;

/**
 * A process's recent traffic, and what it suggests for the time to come. Traffic is counted in
 * instances' worth of calls, so retries and rolled-back instances are part of it. Stored as JSON,
 * so its components' names are a format.
 *
 * @param since when the first call was counted, in epoch milliseconds
 * @param slots traffic by the slot's number since the epoch; slots without any are left out
 */
record Forecast(long since, Map<Long, Double> slots) {
  static final Forecast NONE = new Forecast(0, Map.of());

  private static final long MINUTE = 60_000;
  private static final long HOUR = 60 * MINUTE;
  private static final int DAY = 24;
  private static final int WEEK = 7 * DAY;
  private static final int RECENT_MINUTES = 10;
  private static final int RECENT_HOURS = 3;

  /** After so many hours, a departure from the usual level is expected to be down to 1/e. */
  private static final double DEPARTURE_HOURS = 12;

  /** Fewer instances than this say little about a rate. */
  private static final double FEW = 30;

  /** What was seen in some time is carried over to at most so many times that time. */
  private static final double FURTHEST = 60;

  Forecast {
    slots = Map.copyOf(slots);
  }

  private static long slotMillis(ChronoUnit period) {
    return period == ChronoUnit.HOURS ? MINUTE : HOUR;
  }

  /** Adds instances by the time of their calls, which may be well before they are stored. */
  Forecast plus(NavigableMap<Long, Double> bySecond, ChronoUnit period) {
    if (bySecond.isEmpty()) {
      return this;
    }
    long length = slotMillis(period);
    long first = 1000 * bySecond.firstKey();
    long latest = 1000 * bySecond.lastKey() / length;
    Map<Long, Double> next = new HashMap<>(slots);
    next.keySet().removeIf(old -> Math.abs(old - latest) > WEEK);
    long from = next.isEmpty() ? first : Math.min(since, first);
    bySecond.forEach(
        (second, instances) -> next.merge(1000 * second / length, instances, Double::sum));
    return new Forecast(from, next);
  }

  /**
   * The instances expected from now to {@code end}.
   *
   * @param declared instances per second until a rate is measured; 0 if none is declared
   */
  double until(long end, long now, ChronoUnit period, double declared) {
    long length = slotMillis(period);
    long age = sum(now / length - WEEK, now / length + 1) == 0 ? 0 : Math.max(0, now - since);
    if (length == HOUR && age >= DAY * HOUR) {
      return byTimeOfDay(end, now, (int) Math.min(WEEK, age / HOUR) / DAY);
    }
    int back = length == HOUR ? DAY : RECENT_MINUTES;
    double seen = sum(now / length - back, now / length + 1);
    if (seen < FEW && age < length && declared > 0) {
      return declared * (end - now) / 1000;
    }
    long time = Math.min(age, back * length + now % length);
    double observed = (double) Math.max(time, seen < FEW ? length : length / 60);
    // A first burst says little about a month, so the rest of a longer time counts as declared.
    double basis = Math.max(observed, (double) (end - now) / FURTHEST);
    return (seen + declared * (basis - observed) / 1000) * (double) (end - now) / basis;
  }

  /**
   * Each hour to come is the mean of that hour on the last days, times a level. The level starts at
   * that of the last hours and tends to that of the last day. A quiet day does not lower the
   * latter, as it may be a Sunday.
   */
  private double byTimeOfDay(long end, long now, int days) {
    long hour = now / HOUR;
    double[] usual = new double[DAY];
    for (long past = hour - (long) days * DAY; past < hour; past++) {
      usual[Math.floorMod(past, DAY)] += slots.getOrDefault(past, 0.0) / days;
    }
    double lasting =
        Math.max(1, (sum(hour - DAY, hour) + FEW) / (Arrays.stream(usual).sum() + FEW));
    double due = onEarlierDays(hour, hour) * (now % HOUR) / HOUR;
    for (long past = hour - RECENT_HOURS; past < hour; past++) {
      due += onEarlierDays(past, hour);
    }
    double seen = sum(hour - RECENT_HOURS, hour + 1);
    double recent = (seen + FEW * lasting) / (due + FEW);
    // No level shows traffic at hours that used to have none.
    double unusual = (seen - due * lasting) / (RECENT_HOURS + (double) (now % HOUR) / HOUR);
    double expected = 0;
    for (long next = hour; next * HOUR < end; next++) {
      long millis = Math.min(end, (next + 1) * HOUR) - Math.max(now, next * HOUR);
      double kept = Math.exp((hour - next) / DEPARTURE_HOURS);
      double level = lasting + (recent - lasting) * kept;
      expected += Math.max(usual[Math.floorMod(next, DAY)] * level, unusual * kept) * millis / HOUR;
    }
    return expected;
  }

  /** The mean of an hour on the days before its own, or its own traffic if none is known. */
  private double onEarlierDays(long hour, long current) {
    long oldest = Math.max(since / HOUR, current - WEEK);
    return LongStream.iterate(hour - DAY, past -> past >= oldest, past -> past - DAY)
        .mapToDouble(past -> slots.getOrDefault(past, 0.0))
        .average()
        .orElse(slots.getOrDefault(hour, 0.0));
  }

  private double sum(long from, long before) {
    double sum = 0;
    for (long slot = from; slot < before; slot++) {
      sum += slots.getOrDefault(slot, 0.0);
    }
    return sum;
  }
}
