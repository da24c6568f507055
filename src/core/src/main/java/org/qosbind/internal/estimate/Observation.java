package org.qosbind.internal.estimate;

import java.util.Map;

/**
 * One finished call.
 *
 * @param startedAt epoch milliseconds on the plugin's clock
 * @param millis how long it took, or NaN where that is not known
 * @param reported further values by attribute, in base units, as users gave them
 */
public record Observation(
    long startedAt, double millis, Verdict verdict, Map<String, Double> reported) {

  public Observation {
    reported = Map.copyOf(reported);
  }

  public boolean failed() {
    return verdict.outcome() == Outcome.FAILED;
  }
}
