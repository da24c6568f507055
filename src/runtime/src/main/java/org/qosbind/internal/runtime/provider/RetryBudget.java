package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/**
 * Bounds the failovers that fail as well, so that an outage of all providers does not multiply
 * their load. Those that succeed are free. Thread-safe.
 */
public final class RetryBudget {
  private static final double MOST = 20;
  private static final double PER_REQUEST = 0.2;
  private static final double PER_MILLI = 0.001;

  @GuardedBy("this")
  private double left = MOST;

  @GuardedBy("this")
  private long at;

  private volatile boolean full = true;

  public void requested() {
    if (!full) {
      add(PER_REQUEST);
    }
  }

  /** Notes how a repeated call has ended. */
  public void repeated(boolean inVain) {
    add(inVain ? -1 : 1);
  }

  public synchronized boolean allowsRepeat(long now) {
    add(Math.max(0, now - at) * PER_MILLI);
    at = now;
    return left >= 1;
  }

  private synchronized void add(double repeats) {
    left = Math.max(0, Math.min(MOST, left + repeats));
    full = left == MOST;
  }
}
