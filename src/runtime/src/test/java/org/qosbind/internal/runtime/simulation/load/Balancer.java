package org.qosbind.internal.runtime.simulation.load;

import java.util.concurrent.atomic.AtomicLong;
import org.qosbind.internal.estimate.Verdict;

/** One way to choose a request's providers. Each fails over until none is left. */
interface Balancer {
  /** A call that has started. */
  interface Attempt {
    String candidate();

    /** Returns the next attempt, or null if the request ends. */
    Attempt end(Verdict verdict);
  }

  Attempt start();

  /** Twice a second, while there is traffic. */
  default void tick() {}

  /** The plugin and its rivals. */
  enum Kind {
    QOSBIND,
    LEAST_OUTSTANDING,
    PEAK_EWMA;

    Balancer create(Setup setup, AtomicLong now, long seed) {
      return this == QOSBIND
          ? new Plugin(setup, now, seed)
          : new Rival(setup, now, seed, this == PEAK_EWMA);
    }
  }
}
