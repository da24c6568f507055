package org.qosbind.internal.runtime.provider;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * This node's open calls to one provider, and what their ages and times say of it right now, before
 * any plan can know. Thread-safe.
 */
public final class Load {
  /** How the open calls look. */
  public enum State {
    ANSWERING,
    /** A call is overdue, or no call has ended for longer than chance explains. */
    SILENT,
    /** So many calls are overdue, or for so long, that it is to be ejected. */
    HUNG
  }

  /**
   * What plans take a call's time to be, in milliseconds; each may be NaN.
   *
   * @param doubtBelow a quicker answer suggests that the mean only comes from slow first calls
   */
  record Expected(double mean, double level, double slowest, double doubtBelow) {}

  /**
   * Calls past their mean end at a rate of about one for each mean that they stay open. So none
   * ends in this many such means only once in e^12 times.
   */
  private static final double SILENCE = 12;

  /** The most that one call adds to that, which is also enough where threads are running out. */
  private static final double SILENCE_OF_ONE = 4;

  /** With a long tail, a call that is n times as old is n to this power times as rare. */
  private static final double TAIL_SHAPE = 1.5;

  private static final double SCARCE_THREADS = 0.75;

  /** For so long after a hang, it does not get the last free thread. */
  private static final long WARY_MILLIS = 600_000;

  /** Threads get no turn for less than this without any fault of the provider's. */
  private static final double SHORTEST_MILLIS = 25;

  private static final double UNKNOWN_MILLIS = 250;

  /** Of a provider that answers other calls, so many must be open for ten times their time-out. */
  private static final int LOST_CALLS = 3;

  private static final int LOST_TIMEOUTS = 10;

  /** Each probe that never ends multiplies the wait for the next by this. */
  private static final int PROBE_BACKOFF = 12;

  private static final int CALLS_PER_SAMPLE = 30;

  private final CallingThreads threads;
  private final long coolDown;

  /** Oldest first. */
  @GuardedBy("this")
  private final Set<OpenCall> open = new LinkedHashSet<>();

  /** Calls that were overdue when a probe was answered. They hold a thread, but prove nothing. */
  @GuardedBy("this")
  private final Set<OpenCall> writtenOff = new HashSet<>();

  @GuardedBy("this")
  private final Latency latency = new Latency();

  @GuardedBy("this")
  private long lastAnswer = Long.MIN_VALUE;

  @GuardedBy("this")
  private long lastStart;

  @GuardedBy("this")
  private long answersInQueue;

  @GuardedBy("this")
  private long waryUntil = Long.MIN_VALUE;

  private volatile State state = State.ANSWERING;
  private volatile boolean unsettled;

  /** Whether users report other times than the stopwatch gives, so that plans count in those. */
  private volatile boolean overruled;

  private volatile long nextReview = Long.MAX_VALUE;

  Load(CallingThreads threads, long coolDown) {
    this.threads = threads;
    this.coolDown = coolDown;
  }

  /** As of the last review. */
  public State state() {
    return state;
  }

  /** Whether it is off the plan, or an answer suggests that it may be. */
  boolean isUnsettled() {
    return unsettled && !overruled;
  }

  void compare(double stopwatch, double counted) {
    overruled = Math.abs(stopwatch - counted) > 1 + counted / 10;
  }

  /** Whether plans do not know how long the next call will take. */
  public synchronized boolean isOffPlan(long now) {
    return !overruled && latency.isOffPlan(now);
  }

  boolean needsReview(long now) {
    return now >= nextReview;
  }

  synchronized OpenCall open(long now, long timeout, Expected expected, boolean probe) {

    OpenCall call = new OpenCall(this, now, timeout, open.size(), probe, threads.enter());
    open.add(call);
    lastStart = now;
    latency.started(call, expected);
    nextReview =
        Math.min(nextReview, now < waryUntil ? now : Math.min(call.deadline, now + (long) usual()));
    return call;
  }

  synchronized void close(OpenCall call, double millis, boolean answered, long now) {
    if (call.ended) {
      return;
    }
    call.ended = true;
    threads.leave(call.thread, now);
    call.millis = millis;
    if (!open.remove(call)) {
      writtenOff.remove(call);
    }
    lastAnswer = answered ? now : lastAnswer;
    if (answered && call.probe) {
      writeOff(now);
    }
    latency.ended(call, now);
    if (state != State.ANSWERING || open.isEmpty()) {
      review(now);
    }
    unsettled = latency.isUnsettled(now);
  }

  /** Takes the overdue calls for lost, as a probe of this node or another has been answered. */
  synchronized void writeOff(long now) {
    writtenOff.addAll(open.stream().filter(call -> call.deadline <= now).toList());
    open.removeAll(writtenOff);
    review(now);
  }

  @GuardedBy("this")
  private double usual() {
    double mean = latency.usual();
    return Double.isNaN(mean) ? UNKNOWN_MILLIS : Math.max(SHORTEST_MILLIS, mean);
  }

  synchronized State review(long now) {
    latency.judge(now);
    unsettled = latency.isUnsettled(now);
    double mean = usual();
    boolean longTail = latency.hasLongTail();
    double silence = 0;
    int overdue = 0;
    int unanswered = 0;
    int lost = 0;
    long firstDeadline = Long.MAX_VALUE;
    for (OpenCall call : open) {
      silence += silence(call, mean, longTail, now);
      if (call.deadline <= now) {
        overdue++;
        lost += now - call.startedAt > LOST_TIMEOUTS * (call.deadline - call.startedAt) ? 1 : 0;
        // Among answers that keep coming, one overdue call is only a long tail.
        if (lastAnswer < Math.min(call.deadline, now - (call.deadline - call.startedAt) / 4)) {
          unanswered++;
          firstDeadline = Math.min(firstDeadline, call.deadline);
        }
      }
    }
    int held = open.size() + writtenOff.size();
    if (unanswered >= 2
        || (unanswered == 1 && now - firstDeadline >= coolDown)
        || lost >= LOST_CALLS
        || (overdue >= 2
            && threads.wouldHold(overdue + writtenOff.size() - 1, 0.5, now)
            && threads.wouldHold(held, 0, now))) {
      state = State.HUNG;
      waryUntil = now + WARY_MILLIS;
    } else if (
    // Where one slow call is nothing new, a second one shows whether the provider answers.
    (unanswered > 0 && (held > 1 || !longTail || threads.wouldHold(held, SCARCE_THREADS, now)))
        || silence >= SILENCE
        || (now < waryUntil && held > 0 && threads.wouldHold(held, 1, now))
        || (silence >= SILENCE_OF_ONE && threads.wouldHold(held, SCARCE_THREADS, now))) {
      state = State.SILENT;
    } else {
      state = State.ANSWERING;
    }
    nextReview =
        unsettled || !open.isEmpty() ? now + (long) (Math.min(mean, 1000) / 16) : Long.MAX_VALUE;
    return state;
  }

  /** How many times an open call should have ended since the last answer. */
  @GuardedBy("this")
  private double silence(OpenCall call, double mean, boolean longTail, long now) {
    double age = (double) (now - call.startedAt);
    double from = Math.max(mean, (double) lastAnswer - (double) call.startedAt);
    if (age <= from) {
      return 0;
    }
    double ends = (age - from) / mean;
    return Math.min(
        SILENCE_OF_ONE, longTail ? Math.min(ends, TAIL_SHAPE * Math.log(age / from)) : ends);
  }

  /** Whether a probe may risk another thread. The more of them it holds, the longer that takes. */
  public synchronized boolean allowsProbe(long now) {
    int held = open.size() + writtenOff.size();
    if (held == 0) {
      return true;
    }
    long probes = open.stream().filter(call -> call.probe).count();
    double wait =
        coolDown * Math.pow(PROBE_BACKOFF, (double) probes) * Math.pow(2, writtenOff.size() / 4.0);
    return (double) (now - lastStart) >= wait && !threads.wouldHold(held, 1, now);
  }

  /** The mean time of the latest answers, or else the expected one; NaN if neither is known. */
  synchronized double recent() {
    return latency.recent();
  }

  /**
   * How long a call would take now.
   *
   * @param planned the time that the plan has for it
   * @param queues whether one of its task's providers is known to queue calls
   */
  public synchronized double predict(double planned, boolean queues) {
    return overruled ? planned : latency.predict(open.size(), planned, queues);
  }

  public synchronized boolean hasLastingQueue(long now) {
    return !overruled && latency.hasLastingQueue(now);
  }

  public synchronized boolean queues(long now) {
    return !overruled && latency.queues(now);
  }

  /** Whether it is idle, and was last seen off the plan some time ago. */
  public synchronized boolean needsSample(long now) {
    return !overruled && open.isEmpty() && latency.isStale(now);
  }

  /** Whether it is idle, and its last answer was far quicker than measured. True once for each. */
  public synchronized boolean claimFollowUp() {
    return latency.claimFollowUp() && open.isEmpty() && !overruled;
  }

  /**
   * Whether an answer's time is to count for the estimate. Calls in one queue share their wait, so
   * the estimator would take each busy spell for a change. Of a lasting queue it gets only a few.
   */
  synchronized boolean givesSample(long now) {
    return !hasLastingQueue(now) || ++answersInQueue % CALLS_PER_SAMPLE == 0;
  }
}
