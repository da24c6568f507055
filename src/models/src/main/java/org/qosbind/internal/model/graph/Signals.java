package org.qosbind.internal.model.graph;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

/** How often one run of each part throws each signal, on average. */
final class Signals {
  private final Map<Integer, Map<Signal, Double>> byPart = new HashMap<>();

  Map<Signal, Double> of(int part) {
    return byPart.getOrDefault(part, Map.of());
  }

  /** The probability that a signal breaks off the part. */
  double ending(int part) {
    return Math.min(1, ending(of(part)));
  }

  void set(int part, Map<Signal, Double> means) {
    byPart.put(part, means);
  }

  /** Sums up the signals of a new part's children. */
  void derive(int part, Node node) {
    List<Integer> children = node.children();
    if (children.stream().allMatch(child -> of(child).isEmpty())) {
      return;
    }
    Map<Signal, Double> means = new LinkedHashMap<>();
    double unbroken = 1;
    for (int k = 0; k < children.size(); k++) {
      double runs = Composition.expectedRuns(node, k);
      of(children.get(k)).forEach((signal, mean) -> means.merge(signal, runs * mean, Double::sum));
      unbroken *= Math.pow(1 - ending(children.get(k)), runs);
    }
    double sum = ending(means);
    if (sum > 0 && (node instanceof Node.And || node instanceof Node.Copies)) {
      // Of independent branches, only the first one that throws has an effect.
      double effective = (1 - unbroken) / sum;
      means.replaceAll((signal, mean) -> signal.ends() ? mean * effective : mean);
    }
    byPart.put(part, means);
  }

  private static double ending(Map<Signal, Double> means) {
    return means.entrySet().stream()
        .filter(entry -> entry.getKey().ends())
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }
}
