package org.qosbind.internal.runtime.simulation.load;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.qosbind.internal.estimate.Verdict;

/** A provider, with all that it remembers of the calls that it got. Times are in milliseconds. */
interface Service {
  double REFUSAL_MILLIS = 10;

  /** The client's own time-out, whichever router it uses. */
  double TIMEOUT_MILLIS = 30_000;

  record Reply(double millis, Verdict verdict) {}

  Reply call(double now, SplittableRandom random);

  /** Any number of calls at once, with log-normal times. */
  static Service steady(double mean, double sigma) {
    return (now, random) ->
        new Reply(
            mean * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2), Verdict.ANSWER);
  }

  static Service steady(double mean) {
    return steady(mean, 0.4);
  }

  /** First come, first served, with exponential times. */
  static Service queue(int servers, double mean) {
    Queue<Double> free = new PriorityQueue<>(Collections.nCopies(servers, 0.0));
    return (now, random) -> {
      double end = Math.max(now, free.remove()) + mean * random.nextExponential();
      free.add(end);
      return new Reply(end - now, Verdict.ANSWER);
    };
  }

  static Service down() {
    return (now, random) -> new Reply(REFUSAL_MILLIS, Verdict.FAILURE);
  }

  static Service silent() {
    return (now, random) -> new Reply(TIMEOUT_MILLIS, Verdict.FAILURE);
  }

  /** The other service, from one second up to another. */
  default Service but(double from, double to, Service other) {
    return (now, random) ->
        (now >= 1000 * from && now < 1000 * to ? other : this).call(now, random);
  }

  /**
   * Takes so many calls in each window of the clock, which may depend on the time, and refuses the
   * rest.
   */
  default Service limited(
      DoubleUnaryOperator calls, long windowMillis, DoubleFunction<Verdict> refusal) {
    Map<Long, Integer> taken = new HashMap<>();
    return (now, random) ->
        taken.merge((long) now / windowMillis, 1, Integer::sum) <= calls.applyAsDouble(now)
            ? call(now, random)
            : new Reply(REFUSAL_MILLIS, refusal.apply(windowMillis - now % windowMillis));
  }

  /** Answers 429, with a {@code Retry-After} in whole seconds or without one. */
  default Service throttling(int calls, long windowMillis, boolean retryAfter) {
    return limited(
        now -> calls,
        windowMillis,
        left -> Verdict.throttled(retryAfter ? 1000 * (long) Math.ceil(left / 1000) : 0));
  }
}
