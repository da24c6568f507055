package org.qosbind.internal.lp;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import org.ojalgo.structure.Access1D;
import org.ojalgo.structure.Mutate2D;
import org.qosbind.internal.policy.PlanningException;

/** The only class that calls ojAlgo's simplex. */
public final class Simplex {
  static {
    silence();
  }

  /** The values of the variables, and for each row a price of at least 0. */
  @SuppressWarnings("ArrayRecordComponent")
  public record PrimalDual(double[] values, double[] prices) {}

  private Simplex() {}

  /** Keeps ojAlgo's notice about its hardware profile off standard output. */
  public static void silence() {
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
  }

  /**
   * As {@link #solve}, after scaling rows and columns towards entries of 1. ojAlgo's tolerances are
   * absolute, so it overlooks entries that are tiny beside others.
   *
   * @param passes how often to scale; another count rounds differently, which may end a stall
   */
  static PrimalDual solveScaled(double[] cost, List<double[]> rows, double[] rhs, int passes) {
    if (passes == 0) {
      return solve(cost, rows, rhs);
    }
    List<double[]> body = rows.stream().map(row -> Arrays.copyOf(row, cost.length)).toList();
    double[] costs = cost.clone();
    double[] scaledRhs = rhs.clone();
    double[] ofRow = new double[rhs.length];
    double[] ofColumn = new double[cost.length];
    Arrays.fill(ofRow, 1);
    Arrays.fill(ofColumn, 1);
    for (int pass = 0; pass < passes; pass++) {
      for (int i = 0; i < scaledRhs.length; i++) {
        double[] row = body.get(i);
        double factor = balance(Arrays.stream(row));
        Arrays.setAll(row, j -> row[j] * factor);
        scaledRhs[i] *= factor;
        ofRow[i] *= factor;
      }
      for (int j = 0; j < costs.length; j++) {
        int column = j;
        double factor = balance(body.stream().mapToDouble(row -> row[column]));
        body.forEach(row -> row[column] *= factor);
        costs[j] *= factor;
        ofColumn[j] *= factor;
      }
    }
    PrimalDual answer = solve(costs, body, scaledRhs);
    Arrays.setAll(answer.values(), j -> answer.values()[j] * ofColumn[j]);
    Arrays.setAll(answer.prices(), i -> answer.prices()[i] * ofRow[i]);
    return answer;
  }

  /** The factor that puts 1 midway between the least and the largest entry that is not noise. */
  private static double balance(DoubleStream entries) {
    DoubleSummaryStatistics sizes =
        entries.map(Math::abs).filter(size -> size > 1e-14).summaryStatistics();
    return sizes.getCount() == 0 ? 1 : 1 / Math.sqrt(sizes.getMin() * sizes.getMax());
  }

  /**
   * Minimises {@code cost * x} subject to {@code rows * x <= rhs} and {@code x >= 0}. No right-hand
   * side is negative, so the origin is feasible and the solver needs no first phase.
   */
  public static PrimalDual solve(double[] cost, List<double[]> rows, double[] rhs) {
    PrimalDual answer = new PrimalDual(new double[cost.length], new double[rows.size()]);
    if (rows.isEmpty() || cost.length == 0) {
      return answer;
    }
    LinearSolver.Builder builder = LinearSolver.newBuilder(cost);
    Mutate2D body = builder.inequalities(rhs);
    for (int i = 0; i < rhs.length; i++) {
      double[] row = rows.get(i);
      for (int j = 0; j < row.length; j++) {
        if (row[j] != 0) {
          body.set(i, j, row[j]);
        }
      }
    }
    Optimisation.Options options = new Optimisation.Options();
    options.iterations_abort = 1000 + 20 * (rhs.length + cost.length);
    Optimisation.Result result = builder.build(options).solve();
    if (!result.getState().isOptimal()) {
      options.linear().dual();
      result = builder.build(options).solve();
    }
    if (!result.getState().isOptimal()) {
      throw new PlanningException("The solver ended a master problem as " + result.getState());
    }
    Access1D<?> duals = result.getDualSolution().orElseThrow().get();
    for (int j = 0; j < cost.length; j++) {
      answer.values()[j] = Math.max(0, result.doubleValue(j));
    }
    for (int i = 0; i < rhs.length; i++) {
      answer.prices()[i] = Math.max(0, duals.doubleValue(i));
    }
    return answer;
  }
}
