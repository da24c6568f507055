package org.qosbind.internal.model.graph;

import org.qosbind.internal.problem.Node;

/**
 * Converts between a counted loop's probability of another round and the share of its decisions
 * that stay. The share is less, as the decision after the last round always leaves.
 */
final class Rounds {
  private static final int BISECTIONS = 52;

  private Rounds() {}

  static double shareThatStays(double probability, int repeats) {
    double rounds = new Node.Loop("", 0, probability, repeats).expectedRuns();
    return rounds / (1 + rounds);
  }

  /** The inverse of {@link #shareThatStays}; 1 where the count allows no such share. */
  static double probability(double shareThatStays, int repeats) {
    if (shareThatStays >= shareThatStays(1, repeats)) {
      return 1;
    }
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (shareThatStays(middle, repeats) < shareThatStays) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
