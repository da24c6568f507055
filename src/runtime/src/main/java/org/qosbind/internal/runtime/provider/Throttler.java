package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import org.qosbind.internal.model.annotation.RateLimit;

/**
 * Learns a provider's limit from its refusals, and keeps this node's calls within it. Thread-safe.
 */
public final class Throttler {
  private static final long LONGEST_RETRY_AFTER_MILLIS = 300_000;
  private static final long LONGEST_BACKOFF_MILLIS = 30_000;
  private static final double LEAST_LIMIT = 1 / 60.0;

  /** The limit falls once refusals and pauses have cost this many calls, and this share of them. */
  private static final double LOST_CALLS = 3;

  private static final double LOST_SHARE = 0.03;
  private static final double MEMORY_CALLS = 200;

  /** By how much it falls, in cuts that follow each other closely. */
  private static final double[] CUTS = {0.9, 0.9, 0.9, 0.9, 0.75, 0.5};

  private static final int CALLS_BETWEEN_ROWS_OF_CUTS = 100;
  private static final long SHORT_HOLD_MILLIS = 2000;
  private static final long HOLD_MILLIS = 30_000;
  private static final long LONGEST_HOLD_MILLIS = 300_000;

  /** The latest starts, on a clock that stands still in pauses. */
  @GuardedBy("this")
  private final long[] starts = new long[32];

  @GuardedBy("this")
  private final CallWindow window = new CallWindow();

  @GuardedBy("this")
  private long started;

  @GuardedBy("this")
  private long pausedMillis;

  /** When the latest pause began, and the sum of those before it, for calls that were under way. */
  @GuardedBy("this")
  private long pausedAt;

  @GuardedBy("this")
  private long pausedBefore;

  @GuardedBy("this")
  private double sent;

  @GuardedBy("this")
  private double lost;

  @GuardedBy("this")
  private int refusalsInARow;

  @GuardedBy("this")
  private int cutsInARow;

  @GuardedBy("this")
  private int lastStep;

  @GuardedBy("this")
  private double missed;

  /** This node's own pause after refusals in a row that named none. */
  private volatile long backoffUntil;

  private volatile Throttling state = Throttling.NONE;

  Throttling state() {
    return state;
  }

  synchronized void adopt(Throttling stored) {
    state = state.merge(stored);
  }

  /** Whether it has asked for no calls until later. */
  public boolean isPaused(long now) {
    return now < state.pausedUntil();
  }

  /** In calls a second for all nodes; infinite where there is none. */
  public double limit(long now) {
    return state.limitAt(now);
  }

  boolean restricts(long now) {
    return now < backoffUntil || isPaused(now) || Double.isFinite(limit(now));
  }

  /** Whether one more call fits this node's part of the limit. */
  synchronized boolean hasRoom(double part, long now) {
    double limit = limit(now);
    return now >= backoffUntil
        && (Double.isInfinite(limit) || window.hasRoom(perSecond(limit), part, 0, now));
  }

  private static RateLimit perSecond(double limit) {
    return new RateLimit(limit, 1000);
  }

  synchronized void take(long now) {
    double limit = limit(now);
    if (Double.isFinite(limit)) {
      window.hasRoom(perSecond(limit), 1, 0, now);
      window.add(perSecond(limit), now, 1);
    }
  }

  /**
   * Whether it is to get this call ahead of its turn. Calls come in bursts, and without making up
   * for those that found it full, it would stay well below the limit that its share was planned
   * from.
   *
   * @param share its planned one
   * @param usable whether it could take the call
   */
  public synchronized boolean makesUp(double share, boolean usable, long now) {
    double limit = limit(now);
    boolean due = usable && missed >= 1 - share && missed > 0 && Double.isFinite(limit);
    if (due) {
      missed -= 1 - share;
    } else if (!usable && Double.isFinite(limit)) {
      missed = Math.min(Math.max(1, limit), missed + share);
    }
    return due;
  }

  /** Notes a call that was not refused. */
  synchronized void accepted(long startedAt) {
    count(startedAt);
    refusalsInARow = 0;
  }

  @GuardedBy("this")
  private void count(long startedAt) {
    starts[(int) (started++ % starts.length)] =
        startedAt - (startedAt <= pausedAt ? pausedBefore : pausedMillis);
    int step = state.step(startedAt);
    double kept = step > lastStep ? 0 : 1 - 1 / MEMORY_CALLS;
    lastStep = step;
    sent = kept * sent + 1;
    lost *= kept;
  }

  /**
   * Notes a refusal.
   *
   * @param part this node's of the provider's calls
   */
  synchronized void refused(long startedAt, long retryAfter, double part, long now) {
    count(startedAt);
    double offered = Math.min(limit(now), rate() / part);
    boolean news = startedAt >= state.since() && startedAt >= pauseEnd();
    long pause = Math.min(retryAfter, LONGEST_RETRY_AFTER_MILLIS);
    if (pause > 0) {
      stopClock(pause, now);
      state = state.merge(new Throttling(0, 0, 0, now + pause, 0));
    } else if (news && ++refusalsInARow > LOST_CALLS) {
      long backoff =
          (long)
              Math.min(
                  LONGEST_BACKOFF_MILLIS,
                  1000 / Math.min(offered, 1000) * Math.pow(2, refusalsInARow - LOST_CALLS));
      stopClock(backoff, now);
      backoffUntil = now + backoff;
    }
    if (news && Double.isFinite(offered)) {
      lost += 1 + offered * part * pause / 1000;
      if (lost >= LOST_CALLS - 0.5 && lost > LOST_SHARE * sent) {
        cut(offered, pause, now);
      }
    }
  }

  @GuardedBy("this")
  private void stopClock(long millis, long now) {
    if (now >= pauseEnd()) {
      pausedAt = now;
      pausedBefore = pausedMillis;
    }
    pausedMillis += Math.max(0, now + millis - Math.max(now, pauseEnd()));
  }

  private long pauseEnd() {
    return Math.max(backoffUntil, state.pausedUntil());
  }

  /** Calls a second, over the latest ones. */
  @GuardedBy("this")
  private double rate() {
    int known = (int) Math.min(started, starts.length);
    LongSummaryStatistics times = Arrays.stream(starts, 0, known).summaryStatistics();
    return known < 2
        ? Double.POSITIVE_INFINITY
        : (known - 1) * 1000.0 / (times.getMax() - times.getMin());
  }

  @GuardedBy("this")
  private void cut(double offered, long pause, long now) {
    int step = state.step(now);
    cutsInARow = sent < CALLS_BETWEEN_ROWS_OF_CUTS && step == 0 ? cutsInARow + 1 : 0;
    double gentle = CUTS[Math.min(cutsInARow, CUTS.length - 1)] * offered;
    // A step up that has failed goes back to the one before, unless the calls never reached that.
    double limit =
        step > 0 ? Math.min(state.limitIn(step - 1), Math.max(gentle, 0.97 * offered)) : gentle;
    long hold = SHORT_HOLD_MILLIS;
    // Until a limit has reached all nodes, it rests on a guess at their calls, so it is soon
    // tested.
    if (limit >= 0.87 * offered
        && Double.isFinite(state.limitAt(now))
        && now - state.since() >= SHORT_HOLD_MILLIS) {
      boolean confirmed = step > 0 && limit < 1.15 * state.limit();
      hold =
          Math.min(
              LONGEST_HOLD_MILLIS,
              Math.max(
                  Math.max(HOLD_MILLIS, 10 * pause),
                  confirmed ? 2 * (state.holdsUntil() - state.since()) : 0));
    }
    state =
        new Throttling(
            Math.max(LEAST_LIMIT, limit),
            Math.max(now, state.since() + 1),
            now + pause + hold,
            state.pausedUntil(),
            0);
    sent = 0;
    lost = 0;
  }
}
