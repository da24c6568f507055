package org.qosbind.internal.problem;

import java.util.List;

/**
 * How a value, such as a candidate's response time, varies from call to call.
 *
 * @param factors multiples of its mean; their own mean is 1, or more where they err on the slow
 *     side
 * @param probabilities one for each factor; they sum to 1
 */
public record Spread(List<Double> factors, List<Double> probabilities) {
  public static final Spread NONE = new Spread(List.of(1.0), List.of(1.0));

  public Spread {
    factors = List.copyOf(factors);
    probabilities = List.copyOf(probabilities);
  }

  public boolean varies() {
    return factors.size() > 1;
  }
}
