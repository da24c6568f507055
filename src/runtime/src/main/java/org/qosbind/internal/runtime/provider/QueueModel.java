package org.qosbind.internal.runtime.provider;

/**
 * A provider's time as a line over the calls that were open at each start, fitted by least squares
 * to its recent calls. Not thread-safe.
 */
final class QueueModel {
  private static final double MEMORY_CALLS = 200;
  private static final double MEMORY_MILLIS = 15_000;
  private static final double MEMORY_CALL_TIMES = 20;

  /** Standard errors by which the slope must be above 0, at first and later. */
  private static final double SIGNIFICANT = 6;

  private static final double STILL_SIGNIFICANT = 3;
  private static final int FEWEST_CALLS = 15;

  /** The open calls must move the time by this share of it, and by some milliseconds. */
  private static final double LEAST_EFFECT = 0.15;

  private static final double LEAST_MILLIS = 10;

  /** The steepest slope that is believed, as a multiple of a single server's. */
  private static final double STEEPEST = 1.5;

  /**
   * The weight of the guess that it serves one call at a time, against the spread of the open
   * calls.
   */
  private static final double PRIOR = 5;

  /**
   * A queue grows call by call. After a jump by this factor, earlier calls would only feign one.
   */
  private static final double JUMP = 5;

  private static final long FIRST_HOLD_MILLIS = 5000;
  private static final long LONGEST_HOLD_MILLIS = 3_600_000;
  private static final int HOLD_GROWTH = 8;
  private static final long LASTING_MILLIS = 20_000;
  private static final double LASTING_CALL_TIMES = 60;

  private double weight;
  private double meanOpen;
  private double meanTime;
  private double openSquares;
  private double timeSquares;
  private double products;
  private long at;
  private long holdsUntil = Long.MIN_VALUE;
  private long hold;
  private long firstSeen;

  /** Takes in a call. One whose time is within the factor {@code noise} is no jump. */
  void add(int open, double millis, double noise, long now) {
    double memory = Math.max(MEMORY_MILLIS, MEMORY_CALL_TIMES * meanTime);
    double kept = Math.min(1 - 1 / MEMORY_CALLS, Math.exp(Math.min(0, at - now) / memory));
    double surprise = (millis + LEAST_MILLIS) / (predict(open) + LEAST_MILLIS);
    if (!holds(now) && Math.max(surprise, 1 / surprise) > Math.max(JUMP, noise)) {
      kept = 0;
    }
    at = now;
    weight = kept * weight + 1;
    double x = open - meanOpen;
    double y = millis - meanTime;
    meanOpen += x / weight;
    meanTime += y / weight;
    openSquares = kept * openSquares + x * (open - meanOpen);
    timeSquares = kept * timeSquares + y * (millis - meanTime);
    products = kept * products + x * (millis - meanTime);
    if (products > 0 && isSignificant(holds(now) ? STILL_SIGNIFICANT : SIGNIFICANT)) {
      // Spreading the calls hides a queue, and a step in the time looks like one for a moment. So
      // one
      // that shows again is believed for longer.
      if (!holds(now)) {
        hold =
            hold > 0 && now - holdsUntil < LONGEST_HOLD_MILLIS
                ? Math.min(LONGEST_HOLD_MILLIS, HOLD_GROWTH * hold)
                : FIRST_HOLD_MILLIS;
      }
      firstSeen =
          holds(now) || (hold > FIRST_HOLD_MILLIS && now - holdsUntil < LASTING_MILLIS)
              ? firstSeen
              : now;
      holdsUntil = now + Math.max(hold, (long) (MEMORY_CALL_TIMES * meanTime));
    }
  }

  private boolean isSignificant(double errors) {
    double explained = products * products / openSquares;
    // Even a single server adds no more than one call's work for each call that is open.
    double possible = STEEPEST * meanTime / (meanOpen + 1) * Math.sqrt(openSquares / weight);
    return weight >= FEWEST_CALLS
        && explained * (weight - FEWEST_CALLS / 2.0) > errors * errors * (timeSquares - explained)
        && Math.min(possible, Math.sqrt(explained / weight))
            > Math.max(LEAST_MILLIS, LEAST_EFFECT * meanTime);
  }

  /** Whether its time rises with its load. */
  boolean holds(long now) {
    return now < holdsUntil;
  }

  /** Whether it has queued for longer than a step in its time could feign. */
  boolean lasts(long now) {
    return holds(now) && now - firstSeen > LASTING_MILLIS + LASTING_CALL_TIMES * meanTime;
  }

  boolean isEmpty() {
    return weight == 0;
  }

  double predict(int open) {
    double alone = meanTime / (meanOpen + 1);
    double slope = Math.max(0, (products + PRIOR * alone) / (openSquares + PRIOR));
    return Math.max(alone / 2, meanTime + slope * (open - meanOpen));
  }
}
