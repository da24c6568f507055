package org.qosbind.sample;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;

/** The time of the providers, the customers' stopwatch and the plugin. Tests have their own. */
interface Time {
  Time REAL =
      new Time() {
        @Override
        public Clock clock() {
          return Clock.systemUTC();
        }

        @Override
        public void sleep(int millis) throws InterruptedException {
          Thread.sleep(millis);
        }
      };

  Clock clock();

  void sleep(int millis) throws InterruptedException;

  /** The stopwatch: how many milliseconds some work takes. */
  default double millisOf(Runnable work) {
    Instant start = clock().instant();
    work.run();
    return Duration.between(start, clock().instant()).toNanos() / 1e6;
  }
}
