package org.qosbind.internal.lp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.Term;

/**
 * The master problem over whole bindings. Besides limits on the tasks' shares it has nonlinear
 * rows, each of which bounds the mean of a number that the caller works out for every binding.
 */
public final class BindingMaster {
  private final Program program;
  private final ColumnPool pool;
  private final int nonlinearRows;
  private double[] prices;
  private double[] values;

  /** The mean of each nonlinear row must not exceed its entry in {@code nonlinearBounds}. */
  public BindingMaster(
      List<Domain> domains, List<Term> losses, List<Term> limits, double[] nonlinearBounds) {
    program = ProgramBuilder.whole(domains, losses, limits, nonlinearBounds);
    pool = new ColumnPool(program.blocks().get(0), domains);
    nonlinearRows = nonlinearBounds.length;
    prices = program.evenPrices(0.5);
    values = new double[prices.length];
  }

  public void add(int[] binding, double[] nonlinear) {
    Column column = pool.column(Mix.of(binding).toArray(Mix[]::new));
    System.arraycopy(
        nonlinear, 0, column.contributions, pool.nodes.length - nonlinearRows, nonlinearRows);
    pool.columns.add(column);
  }

  /**
   * Finds the best shares for the bindings so far.
   *
   * @param penalties for each limit, then each nonlinear row, the price of a unit of breach
   * @return the weighted loss plus the penalties
   */
  public double solve(double lossWeight, double[] penalties) {
    double[] objective = program.objective(lossWeight, penalties);
    prices = Master.solve(program, List.of(pool), objective, 0);
    values = ColumnPool.values(program, List.of(pool));
    return Program.dot(objective, values);
  }

  public double breach() {
    return program.breach(values);
  }

  /** What a binding costs at the latest prices, without the nonlinear rows. */
  public DualBound dualBound() {
    return DualBound.of(program, prices);
  }

  /** For each limit, then each nonlinear row. */
  public double[] prices() {
    return Arrays.stream(program.excesses()).mapToDouble(id -> prices[id]).toArray();
  }

  /** Largest share first. */
  public PolicyMixture mixture() {
    return new PolicyMixture(
        pool.columns.stream()
            .filter(column -> column.weight > 0)
            .sorted(Comparator.comparingDouble(column -> -column.weight))
            .map(column -> new PolicyMixture.Component(column.weight, List.of(column.mixes)))
            .toList());
  }
}
