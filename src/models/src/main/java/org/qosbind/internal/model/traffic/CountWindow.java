package org.qosbind.internal.model.traffic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.model.bpmn.Frequency;

/**
 * One frequency's recent counts, of which older ones weigh less.
 *
 * @param weight the sum of the trials' weights
 * @param squares the sum of their squares
 */
public record CountWindow(Map<String, Double> counts, double weight, double squares) {
  static final CountWindow EMPTY = new CountWindow(Map.of(), 0, 0);

  /** What an outcome with a share of 0 is tested against. */
  private static final double LEAST_SHARE = 1e-5;

  public CountWindow {
    counts = Map.copyOf(counts);
  }

  /** This window's counts times {@code kept}, with new ones that hold so many trials. */
  CountWindow plus(double kept, Map<String, Double> added, double trials) {
    Map<String, Double> sums = new HashMap<>(added);
    counts.forEach((key, count) -> sums.merge(key, kept * count, Double::sum));
    return new CountWindow(sums, kept * weight + trials, kept * kept * squares + trials);
  }

  /**
   * The likelihood-ratio statistic G = 2 Σ seen ln(seen / expected). If the shares are true it is
   * about χ²-distributed, with one degree less than there are outcomes.
   */
  double surprise(Frequency frequency, double[] shares) {
    double[] seen = frequency.outcomes(counts, shares);
    double total = Arrays.stream(seen).sum();
    double sum = 0;
    for (int i = 0; i < seen.length; i++) {
      double expected = total * (shares[i] > 0 ? shares[i] : LEAST_SHARE);
      sum += seen[i] > 0 && expected > 0 ? seen[i] * Math.log(seen[i] / expected) : 0;
    }
    // Weighted trials tell as much as weight² / squares plain ones.
    return squares > 0 ? 2 * sum * weight / squares : 0;
  }

  /** The shares seen, with one more case as declared, so that no declared way out is closed. */
  double[] shares(Frequency frequency, double[] inForce) {
    double[] seen = frequency.outcomes(counts, inForce);
    double[] declared = frequency.shares(Map.of());
    double total = Arrays.stream(seen).sum() + 1;
    Arrays.setAll(seen, i -> (seen[i] + declared[i]) / total);
    return seen;
  }
}
