package org.qosbind.internal.runtime.provider;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Notices within a few calls that a provider's times are not what plans expect, and predicts the
 * next. It is a two-sided CUSUM test on the logarithms. Not thread-safe.
 *
 * <p>Calls are judged in the order of their starts. In that of their ends, the quick ones would
 * come first whenever a share rises.
 */
final class Latency {
  /** Added to each time, so that jitter in very quick calls counts for little. */
  private static final double OFFSET_MILLIS = 10;

  private static final double FIRST_VARIANCE = 0.25;
  private static final double LEAST_VARIANCE = 0.04;

  // In standard deviations. Three calls that are far off raise the alarm, and one usual call ends
  // it.
  private static final double ALLOWANCE = 1.5;
  private static final double FAR = 4;
  private static final double ALARM = 6;
  private static final double HIGHEST = 8;

  /** A smaller change is left to the plan. */
  private static final double LEAST_RATIO = 2;

  private static final double TAIL_RATIO = 5;
  private static final double LONG_TAIL_VARIANCE = 0.6;
  private static final double YOUNGEST_LATE_MILLIS = 100;
  private static final long STALE_MILLIS = 2000;

  private final Deque<OpenCall> unjudged = new ArrayDeque<>();
  private final QueueModel queue = new QueueModel();
  private Load.Expected expected = new Load.Expected(Double.NaN, Double.NaN, Double.NaN, 0);

  /** Of the logarithms. It comes from successive differences, which a step hardly moves. */
  private double variance = FIRST_VARIANCE;

  private double lastResidual = Double.NaN;
  private int samples;
  private double slower;
  private double faster;

  /** The latest times as a multiple of the expected ones. */
  private double ratio = 1;

  private double recent = Double.NaN;
  private long lastEnd;

  /** The start of the latest call after which it did not seem slower. */
  private long usualUntil = Long.MIN_VALUE;

  private boolean followUp;

  void started(OpenCall call, Load.Expected now) {
    if (now.mean() != expected.mean()
        && Double.isFinite(now.mean() / expected.mean())
        && now.mean() > 0) {
      ratio *= expected.mean() / now.mean();
    }
    expected = now;
    unjudged.add(call);
  }

  void ended(OpenCall call, long now) {
    lastEnd = now;
    if (!Double.isNaN(call.millis)) {
      recent = Double.isNaN(recent) ? call.millis : recent + 0.1 * (call.millis - recent);
      // One that has been overtaken by usual calls is only a long tail.
      if (call.judged && (call.startedAt >= usualUntil || queue.holds(now))) {
        if (slower >= ALARM) {
          follow(call, call.millis, now);
        }
        learnQueue(call, now);
      }
    }
    judge(now);
  }

  /** Judges the calls that have ended, and those that are already far too slow. */
  void judge(long now) {
    for (OpenCall call; (call = unjudged.peek()) != null; unjudged.remove().judged = true) {
      if (call.ended && !Double.isNaN(call.millis)) {
        learnQueue(call, now);
      }
      double age = (double) (now - call.startedAt);
      double residual = residual(call, call.ended ? call.millis : age, now);
      double z = residual / deviation(residual, now);
      if (Double.isNaN(z)) {
        continue;
      }
      if (call.ended) {
        learnVariance(residual);
      } else if (z < FAR || age < YOUNGEST_LATE_MILLIS) {
        return;
      }
      slower = step(slower, z);
      usualUntil = slower == 0 ? call.startedAt : usualUntil;
      faster = Double.isNaN(expected.level()) ? 0 : step(faster, -z);
      followUp = (z <= -FAR && faster > 0) || (call.ended && call.millis < expected.doubtBelow());
      // A call that is late is taken to need as long again.
      follow(call, call.ended ? call.millis : 2 * age, now);
    }
  }

  /** The slow side's is wider where the measured tail is longer than a log-normal's. */
  private double deviation(double residual, long now) {
    double usual = Math.sqrt(Math.max(LEAST_VARIANCE, variance));
    double byTail = (Math.log(expected.slowest()) - expected.level()) / FAR;
    return residual > 0 && byTail > usual && !queue.holds(now)
        ? Math.min(2 * usual, byTail)
        : usual;
  }

  private void learnQueue(OpenCall call, long now) {
    queue.add(call.others, call.millis, Math.exp(FAR * Math.sqrt(variance)), now);
  }

  private static double step(double sum, double z) {
    double next = sum + Math.min(FAR, z) - ALLOWANCE - (sum >= ALARM && z < 1 ? FAR : 0);
    return Math.max(0, Math.min(HIGHEST, next));
  }

  private void follow(OpenCall call, double millis, long now) {
    double seen = millis / Math.max(1, mean(call, now));
    ratio = slower == 0 && faster == 0 ? 1 : ratio + 0.5 * (seen - ratio);
  }

  private double mean(OpenCall call, long now) {
    return queue.holds(now) ? queue.predict(call.others) : expected.mean();
  }

  private double residual(OpenCall call, double millis, long now) {
    double level =
        queue.holds(now) || Double.isNaN(expected.level())
            ? Math.log(mean(call, now) + OFFSET_MILLIS) - variance / 2
            : Math.log(Math.expm1(expected.level()) + OFFSET_MILLIS);
    return Math.log(millis + OFFSET_MILLIS) - level;
  }

  private void learnVariance(double residual) {
    if (!Double.isNaN(lastResidual)) {
      double difference = residual - lastResidual;
      samples = Math.min(100, samples + 1);
      variance += (difference * difference / 2 - variance) / (samples + 3);
    }
    lastResidual = residual;
  }

  private boolean isOff() {
    return (slower >= ALARM && ratio >= LEAST_RATIO)
        || (faster >= ALARM && ratio <= 1 / LEAST_RATIO);
  }

  boolean isOffPlan(long now) {
    return isOff() || queue.holds(now);
  }

  boolean isUnsettled(long now) {
    return followUp || isOffPlan(now);
  }

  boolean queues(long now) {
    return queue.holds(now);
  }

  boolean hasLastingQueue(long now) {
    return queue.lasts(now);
  }

  boolean isStale(long now) {
    return now - lastEnd >= Math.max(STALE_MILLIS, 2 * recent)
        && (slower >= ALARM || isOffPlan(now));
  }

  /** Whether a call that has been slow so far is likely to take much longer still. */
  boolean hasLongTail() {
    return variance > LONG_TAIL_VARIANCE
        || expected.slowest() > TAIL_RATIO * (expected.mean() + OFFSET_MILLIS);
  }

  boolean claimFollowUp() {
    boolean due = followUp;
    followUp = false;
    return due;
  }

  double recent() {
    return Double.isNaN(recent) ? expected.mean() : recent;
  }

  /** With a long tail, the latest answers are mostly quicker than the mean. */
  double usual() {
    return expected.mean() > recent ? Math.min(expected.mean(), TAIL_RATIO * recent) : recent();
  }

  double predict(int others, double planned, boolean queues) {
    if (queues) {
      double time = queue.isEmpty() ? planned * (others + 1) : queue.predict(others);
      return isOff() && queue.holds(lastEnd) ? ratio * time : time;
    }
    return isOff() ? ratio * expected.mean() : planned;
  }
}
