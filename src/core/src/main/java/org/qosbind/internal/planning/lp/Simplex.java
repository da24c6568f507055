package org.qosbind.internal.planning.lp;

import java.util.List;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import org.ojalgo.structure.Access1D;
import org.ojalgo.structure.Mutate2D;
import org.qosbind.internal.planning.PlanningException;

/** The one door to ojAlgo's simplex. */
public final class Simplex {
  static {
    silence();
  }

  /** The values of the variables, and for each row a price of at least 0. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Answer(double[] values, double[] prices) {}

  private Simplex() {}

  /** Keeps ojAlgo's notice about its hardware profile off standard output. */
  public static void silence() {
    System.getProperties().putIfAbsent("shut.up.ojAlgo", "true");
  }

  /**
   * Lowers {@code cost * x} subject to {@code rows * x <= room} and {@code x >= 0}. No room is
   * negative, so the origin is feasible and the solver needs no first phase.
   */
  public static Answer solve(double[] cost, List<double[]> rows, double[] room) {
    Answer answer = new Answer(new double[cost.length], new double[rows.size()]);
    if (rows.isEmpty() || cost.length == 0) {
      return answer;
    }
    LinearSolver.Builder builder = LinearSolver.newBuilder(cost);
    Mutate2D body = builder.inequalities(room);
    for (int i = 0; i < room.length; i++) {
      double[] row = rows.get(i);
      for (int j = 0; j < row.length; j++) {
        if (row[j] != 0) {
          body.set(i, j, row[j]);
        }
      }
    }
    Optimisation.Options options = new Optimisation.Options();
    options.iterations_abort = 1000 + 20 * (room.length + cost.length);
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
    for (int i = 0; i < room.length; i++) {
      answer.prices()[i] = Math.max(0, duals.doubleValue(i));
    }
    return answer;
  }
}
