package org.qosbind.internal.runtime.budget;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * What a definition's steps cost in one attribute today, and how much of an instance's traffic each
 * stands for. Immutable.
 */
final class Prices {

  private final Map<String, Map<String, Double>> byStep = new HashMap<>();

  /** A step weighs its candidates' mean price, so that traffic does not depend on the policy. */
  private final Map<String, Double> weights = new HashMap<>();

  private final Map<String, Double> fixed = new HashMap<>();
  private final double instanceWeight;

  Prices(Problem problem, String attribute) {
    for (Task task : problem.tasks()) {
      Map<String, Double> prices = new HashMap<>();
      task.candidates().forEach(c -> prices.put(c.id(), c.qos().get(attribute)));
      prices.values().removeIf(price -> Double.isNaN(price));
      put(task.id(), prices);
    }
    double[] runs = problem.composition().runs();
    double total = 0;
    for (int i = 0; i < runs.length; i++) {
      Node node = problem.composition().nodes().get(i);
      if (node instanceof Node.Call call) {
        total += runs[i] * weights.getOrDefault(call.task(), 0.0);
      } else if (node instanceof Node.Fixed step && step.qos().has(attribute)) {
        weights.put(step.element(), Math.abs(step.qos().get(attribute)));
        fixed.put(step.element(), step.qos().get(attribute));
        total += runs[i] * Math.abs(step.qos().get(attribute));
      }
    }
    instanceWeight = total;
  }

  private void put(String step, Map<String, Double> prices) {
    byStep.put(step, prices);
    weights.put(step, prices.values().stream().mapToDouble(Math::abs).average().orElse(0));
  }

  /** NaN for a task or candidate that has no price. */
  double of(String step, String candidate) {
    return byStep.getOrDefault(step, Map.of()).getOrDefault(candidate, Double.NaN);
  }

  /** What the plan expects of a step whose price its policy does not choose; NaN for any other. */
  double fixed(String step) {
    return byStep.containsKey(step) ? Double.NaN : fixed.getOrDefault(step, 0.0);
  }

  boolean has(String task) {
    return !byStep.getOrDefault(task, Map.of()).isEmpty();
  }

  /** One run of the step, in instances. */
  double instances(String step) {
    return instanceWeight > 0 ? weights.getOrDefault(step, 0.0) / instanceWeight : 0;
  }
}
