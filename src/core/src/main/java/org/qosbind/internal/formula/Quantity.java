package org.qosbind.internal.formula;

import java.util.Arrays;
import java.util.List;

/**
 * A formula of the tasks' mean values.
 *
 * @param values by task and candidate; empty for a task that the formula does not use
 */
@SuppressWarnings("ArrayRecordComponent")
public record Quantity(Formula formula, double[][] values) {

  /** The share of one candidate. */
  public static Quantity share(List<Domain> domains, int task, int candidate) {
    double[][] values = new double[domains.size()][0];
    values[task] = new double[domains.get(task).size()];
    values[task][candidate] = 1;
    return new Quantity(new Formula(List.of(new Formula.Leaf(task))), values);
  }

  /** The plain sum of all tasks' values. */
  public static Quantity sum(double[][] values) {
    double[] ones = new double[values.length];
    Arrays.fill(ones, 1);
    return new Quantity(Formula.weighted(ones), values);
  }

  public double at(List<Mix> policy) {
    return formula.evaluate(means(policy));
  }

  public double[] means(List<Mix> policy) {
    double[] means = new double[values.length];
    for (int task = 0; task < means.length; task++) {
      means[task] = values[task].length == 0 ? 0 : policy.get(task).mean(values[task]);
    }
    return means;
  }
}
