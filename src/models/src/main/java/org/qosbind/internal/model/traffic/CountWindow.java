package org.qosbind.internal.model.traffic;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.estimate.ChangeDetector;
import org.qosbind.internal.model.bpmn.Frequency;

/**
 * One frequency's recent counts, of which older ones weigh less.
 *
 * @param weight the sum of the trials' weights
 * @param squares the sum of their squares
 */
public record CountWindow(Map<String, Double> counts, double weight, double squares) {
  static final CountWindow EMPTY = new CountWindow(Map.of(), 0, 0);

  public CountWindow {
    counts = Map.copyOf(counts);
  }

  /** This window's counts times {@code kept}, with new ones that hold so many trials. */
  CountWindow plus(double kept, Map<String, Double> added, double trials) {
    Map<String, Double> sums = new HashMap<>(added);
    counts.forEach((key, count) -> sums.merge(key, kept * count, Double::sum));
    return new CountWindow(sums, kept * weight + trials, kept * kept * squares + trials);
  }

  /** How far the counts are from these shares. */
  double deviance(Frequency frequency, double[] shares) {
    double plain = ChangeDetector.deviance(frequency.outcomes(counts, shares), shares);
    // Weighted trials tell as much as weight² / squares plain ones.
    return squares > 0 ? plain * weight / squares : 0;
  }

  /** The shares seen, plus one case split as declared, so that no declared outcome falls to 0. */
  double[] shares(Frequency frequency, double[] inForce) {
    double[] seen = frequency.outcomes(counts, inForce);
    double[] declared = frequency.shares(Map.of());
    double total = Arrays.stream(seen).sum() + 1;
    Arrays.setAll(seen, i -> (seen[i] + declared[i]) / total);
    return seen;
  }
}
