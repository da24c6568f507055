package org.qosbind.internal.formula;

import java.util.Map;
import java.util.TreeMap;

/**
 * One step of a formula with its sums multiplied out, down to the tasks and extremes under it.
 *
 * @param tasks the weight of each task
 * @param extremes the weight of each extreme, by its step
 */
public record Expansion(
    Map<Integer, Double> tasks, Map<Integer, Double> extremes, double constant) {

  public static Expansion of(Formula formula, int top) {
    Map<Integer, Double> tasks = new TreeMap<>();
    Map<Integer, Double> extremes = new TreeMap<>();
    double constant = 0;
    TreeMap<Integer, Double> pending = new TreeMap<>(Map.of(top, 1.0));
    while (!pending.isEmpty()) {
      Map.Entry<Integer, Double> step = pending.pollLastEntry();
      Formula.Op op = formula.op(step.getKey());
      if (op instanceof Formula.Leaf leaf) {
        tasks.merge(leaf.task(), step.getValue(), Double::sum);
      } else if (op instanceof Formula.Constant fixed) {
        constant += step.getValue() * fixed.value();
      } else if (op instanceof Formula.Sum sum) {
        for (int k = 0; k < sum.operands().length; k++) {
          pending.merge(sum.operands()[k], step.getValue() * sum.weights()[k], Double::sum);
        }
      } else {
        extremes.put(step.getKey(), step.getValue());
      }
    }
    return new Expansion(tasks, extremes, constant);
  }
}
