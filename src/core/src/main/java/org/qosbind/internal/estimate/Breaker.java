package org.qosbind.internal.estimate;

import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;

/**
 * Ejects a provider that fails several times in a row, and lets probes restore it. Thread-safe.
 *
 * <p>Failures often come back much sooner than answers, so those of a slow, sound provider can seem
 * to be in a row. The more other calls started or ended between them, the longer a run has to be.
 */
public final class Breaker {
  private static final int FEWEST_FAILURES = 3;
  private static final int MOST_FAILURES = 5;
  private static final int MOST_FAILURES_AMONG_OTHER_CALLS = 8;

  /** So many answers to earlier calls, with no failure between, end a run as well. */
  private static final int LATE_ANSWERS = 6;

  /** A run of failures that is less likely than this is taken for an outage. */
  private static final double UNLIKELY = 1e-6;

  private static final int LONGEST_COOL_DOWN = 12;
  private static final int TRIPS_TO_LONGEST_COOL_DOWN = 5;

  /** Where calls are rarer than cool-downs, every call would otherwise be a probe. */
  private static final int CALLS_PER_PROBE = 4;

  /**
   * With so many calls between them, probes cost little, and need not wait for a long cool-down.
   */
  private static final int CALLS_FOR_AN_EARLY_PROBE = 200;

  private static final int SHORTEST_LONG_COOL_DOWN = 2;

  private final long coolDown;
  private volatile Ejection state = Ejection.NEVER;
  private int run;

  /** The failures on which an ejection rests; 0 if it does not rest on them alone. */
  private int evidence;

  private long runStart;
  private final LongAdder starts = new LongAdder();
  private long startsAtFailure;
  private int answersSinceFailure;
  private final Flakiness flakiness = new Flakiness();

  /** The product of the numbers of calls from each failure of the run to the next. */
  private double spacing;

  private long probeLease = Long.MIN_VALUE;
  private int callsPassed;
  private boolean probeDeclined;
  private boolean abandoned;
  private long hostLease = Long.MIN_VALUE;

  /** The first cool-down, in milliseconds. Later ones double, up to twelve times that. */
  public Breaker(long coolDown) {
    this.coolDown = coolDown;
  }

  public Ejection state() {
    return state;
  }

  /** Notes that a call has been sent its way. */
  public void started() {
    starts.increment();
  }

  /** How many calls have been sent its way. */
  public long starts() {
    return starts.sum();
  }

  /** Failures since the last answer. */
  public synchronized int run() {
    return run;
  }

  /** Takes over what another node, or an earlier run, has found, if that is newer. */
  public synchronized void adopt(Ejection other) {
    if (other.since() > state.since()) {
      enter(other);
      evidence = other.ejected() && other.trips() == 1 ? FEWEST_FAILURES : 0;
    }
  }

  /**
   * Notes an answer.
   *
   * @return how many failures came right before it without making an outage. Only these say how
   *     available the provider is while it is in use.
   */
  public synchronized int answered(long startedAt, long now) {
    if (state.ejected()) {
      if (startedAt > state.since()) {
        restore(now);
      } else if (evidence > 0 && startedAt > runStart) {
        flakiness.answeredAmongFailures();
      }
      return 0;
    }
    // A slow call from before the failures says little about the present.
    int isolated = startedAt >= runStart || ++answersSinceFailure >= LATE_ANSWERS ? run : 0;
    run -= isolated;
    flakiness.answered(isolated);
    return isolated;
  }

  /**
   * Notes a failure.
   *
   * @param availability the probability with which it usually answers, or NaN
   */
  public synchronized void failed(long startedAt, long now, double availability) {
    if (state.ejected()) {
      int failures = run + 1;
      if (startedAt >= state.until() || (probeLease > now && startedAt > state.since())) {
        eject(now, state.trips() + 1);
      }
      run = failures;
    } else if (startedAt >= state.since()) {
      extendRun(startedAt, availability);
      if (isOutage(availability) && !flakiness.explainsRun()) {
        flakiness.ejectedAfter(run);
        boolean relapse = state.trips() > 0 && now - state.since() < longestCoolDown();
        int failures = run;
        eject(now, relapse ? state.trips() + 1 : 1);
        evidence = failures;
      }
    }
  }

  /**
   * Takes back a failure that has turned out to be the request's, and an ejection that is left
   * without a cause.
   */
  public synchronized void pardon(long now) {
    if (!state.ejected()) {
      run = Math.max(0, run - 1);
    } else if (evidence > 0 && --evidence < FEWEST_FAILURES - 1) {
      enter(new Ejection(false, after(now), 0, 0));
    }
  }

  public synchronized void restore(long now) {
    enter(new Ejection(false, after(now), 0, state.trips()));
  }

  /** Ejects it because its calls do not end. */
  public synchronized void trip(long now) {
    eject(now, 1);
  }

  /** Ejects it for a cause other than failures. Probes begin at {@code until}, and are rare. */
  public synchronized void abandon(long now, long until) {
    enter(new Ejection(true, after(now), until, TRIPS_TO_LONGEST_COOL_DOWN));
    abandoned = true;
  }

  /** In milliseconds. */
  public long longestCoolDown() {
    return LONGEST_COOL_DOWN * coolDown;
  }

  private void extendRun(long startedAt, double availability) {
    long started = starts.sum();
    flakiness.failed(run == 0, started - startsAtFailure, availability);
    long calls = Math.max(started - startsAtFailure, answersSinceFailure + 1);
    spacing = run == 0 ? 1 : spacing * calls;
    runStart = run++ == 0 ? startedAt : runStart;
    startsAtFailure = started;
    answersSinceFailure = 0;
  }

  private boolean isOutage(double availability) {
    // A run is dense if, in the geometric mean, at least every second call failed.
    boolean dense = spacing <= Math.pow(2, run - 1);
    return run >= (dense ? MOST_FAILURES : MOST_FAILURES_AMONG_OTHER_CALLS)
        || (run >= FEWEST_FAILURES && spacing * Math.pow(1 - availability, run) < 1.01 * UNLIKELY);
  }

  /**
   * Asked for each call while it is ejected: whether this one is to be the probe.
   *
   * @param harmless whether the call can afford it; asked only when a probe is due
   */
  public synchronized boolean claimProbe(long now, BooleanSupplier harmless) {
    if (!state.ejected()) {
      return false;
    }
    int needed = CALLS_PER_PROBE * growth(state.trips());
    callsPassed = Math.min(CALLS_FOR_AN_EARLY_PROBE, callsPassed + 1);
    boolean early =
        callsPassed == CALLS_FOR_AN_EARLY_PROBE
            && now - state.since() >= SHORTEST_LONG_COOL_DOWN * coolDown
            && !abandoned;
    if (callsPassed < needed || (now < state.until() && !early) || now < probeLease) {
      return false;
    }
    probeDeclined = !harmless.getAsBoolean();
    if (probeDeclined) {
      return false;
    }
    // The claim expires, since the probe may never report, as when its instance is cancelled.
    probeLease = now + coolDown * growth(state.trips());
    callsPassed = 0;
    return true;
  }

  /**
   * Whether a new instance should take a binding with this provider, because running instances have
   * declined the probe. True at most once in a cool-down.
   */
  public synchronized boolean claimHost(long now) {
    if (!probeDeclined || now < hostLease) {
      return false;
    }
    hostLease = now + coolDown;
    return true;
  }

  private void eject(long now, int trips) {
    enter(new Ejection(true, after(now), now + coolDown * growth(trips), trips));
  }

  private static int growth(int trips) {
    return Math.min(LONGEST_COOL_DOWN, 1 << Math.min(8, Math.max(0, trips - 1)));
  }

  /** A new state must be later than the last, also on a clock that lags another node's. */
  private long after(long now) {
    return Math.max(now, state.since() + 1);
  }

  private void enter(Ejection next) {
    state = next;
    run = 0;
    evidence = 0;
    abandoned = false;
    callsPassed = 0;
    probeLease = Long.MIN_VALUE;
    probeDeclined = false;
  }
}
