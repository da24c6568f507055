package org.qosbind.internal.runtime.provider;

/**
 * What a provider's refusals have taught all nodes. After a while the limit rises in growing steps,
 * until refusals bring it down again or it is forgotten. Stored as JSON, so its components' names
 * are a format. Times are epoch milliseconds.
 *
 * @param limit calls a second; 0 where there is none
 * @param since when the limit was set; of two, the later one counts
 * @param holdsUntil when it starts to rise
 * @param pausedUntil the end of the latest {@code Retry-After}
 * @param planned the calls a second that plans may count on; 0 for any number
 */
public record Throttling(
    double limit, long since, long holdsUntil, long pausedUntil, double planned) {
  static final Throttling NONE = new Throttling(0, 0, 0, 0, 0);

  private static final double STEP = 1.04;
  private static final long SHORTEST_STEP_MILLIS = 2000;
  private static final double CALLS_IN_A_STEP = 10;
  private static final long LONGEST_STEP_MILLIS = 10_000;

  /** By then it is a thousand times what it was. */
  private static final int STEPS = 19;

  /** A shorter pause is left to the picks. */
  private static final long PLANNED_PAUSE_MILLIS = 10_000;

  private static final double NEXT_TO_NOTHING = 1e-6;

  /** The number of the step that is being tried; 0 while the limit holds. */
  int step(long now) {
    double length =
        Math.min(
            LONGEST_STEP_MILLIS, Math.max(SHORTEST_STEP_MILLIS, 1000 * CALLS_IN_A_STEP / limit));
    return now < holdsUntil ? 0 : (int) Math.min(STEPS, 1 + (now - holdsUntil) / length);
  }

  /** Infinite where there is none. */
  double limitIn(int step) {
    return limit == 0 || step >= STEPS
        ? Double.POSITIVE_INFINITY
        : limit * Math.pow(STEP, step * (step + 1) / 2.0);
  }

  double limitAt(long now) {
    return limitIn(step(now));
  }

  Throttling merge(Throttling other) {
    Throttling later = other.since > since ? other : this;
    return new Throttling(
        later.limit,
        later.since,
        later.holdsUntil,
        Math.max(pausedUntil, other.pausedUntil),
        planned);
  }

  /** With the capacity that plans are to use now. All nodes plan from what is stored. */
  Throttling plannedAt(long now) {
    double capacity =
        pausedUntil - now > PLANNED_PAUSE_MILLIS
                || (planned == NEXT_TO_NOTHING && pausedUntil > now)
            ? NEXT_TO_NOTHING
            : limitAt(now);
    return new Throttling(
        limit, since, holdsUntil, pausedUntil, Double.isFinite(capacity) ? capacity : 0);
  }
}
