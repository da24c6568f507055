package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/**
 * Lets a provider that has returned have a growing fraction of its pool's calls. The fraction grows
 * with each answer. After a failure it grows with time instead, slowly enough for a provider that
 * has to scale up. Thread-safe.
 */
final class SlowStart {
  private static final double FIRST = 0.2;
  private static final double LEAST = 0.02;
  private static final double PER_ANSWER = 1.2;
  private static final double PER_SECOND = 1.19;
  private static final double AFTER_FAILURE = 0.7;

  /** After a failure it gets no call for this time, or until so many have gone elsewhere. */
  private static final long REST_MILLIS = 1000;

  private static final int REST_CALLS = 20;

  /** A provider that fails now and then would never get to the end. */
  private static final long LONGEST_MILLIS = 60_000;

  private volatile long endsAt = Long.MIN_VALUE;

  @GuardedBy("this")
  private double fraction;

  @GuardedBy("this")
  private double credit;

  @GuardedBy("this")
  private boolean gentle;

  @GuardedBy("this")
  private long changedAt;

  @GuardedBy("this")
  private long failedAt;

  @GuardedBy("this")
  private int resting;

  synchronized void begin(long returnedAt) {
    endsAt = returnedAt + LONGEST_MILLIS;
    fraction = FIRST;
    credit = 1;
    gentle = false;
    resting = 0;
  }

  boolean restricts(long now) {
    return now < endsAt;
  }

  synchronized boolean hasRoom(long now) {
    return !restricts(now) || (credit >= 1 && (resting == 0 || now - failedAt >= REST_MILLIS));
  }

  /** Notes a call to any of the pool's providers. */
  synchronized void offered(boolean taken, long now) {
    if (gentle && now > changedAt) {
      grow(Math.pow(PER_SECOND, (now - changedAt) / 1000.0));
      changedAt = now;
    }
    credit = Math.max(0, Math.min(2, credit + fraction - (taken ? 1 : 0)));
    resting = Math.max(0, resting - 1);
  }

  synchronized void answered() {
    grow(gentle ? 1 : PER_ANSWER);
  }

  @GuardedBy("this")
  private void grow(double factor) {
    fraction *= factor;
    if (fraction >= 1) {
      endsAt = Long.MIN_VALUE;
    }
  }

  synchronized void failed(long startedAt, long now) {
    if (!gentle || startedAt >= failedAt) {
      fraction = Math.max(LEAST, AFTER_FAILURE * fraction);
      gentle = true;
      changedAt = now;
      failedAt = now;
      resting = REST_CALLS;
    }
  }
}
