package org.qosbind.internal.runtime.support;

import java.time.Clock;
import java.time.Duration;

/**
 * The settings that the runtime needs; {@code QosBindPlugin} describes each.
 *
 * @param calendar tells budgets which period it is, in its zone
 */
public record Tuning(
    long seed,
    int cacheSize,
    boolean measure,
    double explorationShare,
    Duration coolDown,
    Duration halfLife,
    Clock clock,
    Clock calendar,
    boolean refuseOverBudget) {
  public static final Tuning DEFAULT =
      new Tuning(
          0,
          1000,
          true,
          0.02,
          Duration.ofSeconds(5),
          Duration.ofMinutes(10),
          Clock.systemUTC(),
          Clock.systemUTC(),
          false);
}
