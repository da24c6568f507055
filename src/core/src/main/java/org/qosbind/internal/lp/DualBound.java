package org.qosbind.internal.lp;

import java.util.Arrays;

/**
 * A linear function that lies below a program's objective, and touches it at the optimum.
 *
 * @param costs by task and candidate
 */
@SuppressWarnings("ArrayRecordComponent")
public record DualBound(double constant, double[][] costs) {

  /** Not for programs with a peak, which is not linear. */
  static DualBound of(Program program, double[] prices) {
    double[][] costs = new double[program.domains().size()][];
    Arrays.setAll(costs, task -> new double[program.domains().get(task).size()]);
    for (Program.Block block : program.blocks()) {
      for (Program.Member member : block.members()) {
        double[] row = costs[member.task()];
        for (Program.Feed feed : member.feeds()) {
          double price = prices[block.nodes()[feed.position()]] * feed.factor();
          double[] series = member.series()[feed.series()];
          for (int j = 0; j < row.length && price != 0; j++) {
            row[j] += price * series[j];
          }
        }
      }
    }
    return new DualBound(program.constant(prices), costs);
  }

  /** The summed costs of one candidate for each task, without the constant. */
  public static double sum(double[][] costs, int[] binding) {
    double sum = 0;
    for (int task = 0; task < binding.length; task++) {
      sum += costs[task][binding[task]];
    }
    return sum;
  }

  public static double least(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  public static double range(double[] values) {
    return most(values) - least(values);
  }

  public static double most(double[] values) {
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      most = value > most ? value : most;
    }
    return most;
  }
}
