package org.qosbind.internal.report;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.qosbind.internal.planning.paper.Relaxation;
import org.qosbind.internal.planning.repeats.Reading;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * The whole linear program of a problem, as a sparse matrix: raise the utility, subject to the
 * rows. The columns are the shares, task by task; then one fixed at 1, which carries the utility's
 * constant; then one for each maximum. Callers must not change its lists and arrays.
 *
 * @param firstShares the first column of each task, and last the number of shares
 * @param notes comments for the file, with users' text not yet escaped
 */
@SuppressWarnings("ArrayRecordComponent")
public record LinearProgram(
    List<Task> tasks, int[] firstShares, List<Column> columns, List<Row> rows, List<String> notes) {
  /** A variable, with its finite bounds and its coefficient in the utility. */
  public record Column(String name, double lower, double upper, double utility) {}

  /** A weighted sum of distinct columns, which equals the bound or is at most the bound. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Row(
      String name, int[] columns, double[] coefficients, boolean equality, double bound) {}

  /**
   * The program, with each per-instance constraint in its linear form.
   *
   * @throws PlanningException if there are objections
   */
  public static LinearProgram of(Problem problem) {
    // Only the most lenient reading of an always is a relaxation of whichever the planner takes.
    List<List<Reading>> readings = Reading.all(problem);
    List<Constraint> lenient = readings.get(readings.size() - 1).get(0).lenient();
    return WholeMatrix.of(new Relaxation(problem, new Reading(lenient, null), Duration.ZERO, 0));
  }

  /** The column of a share, by the positions of its task and candidate in the problem. */
  public int share(int task, int candidate) {
    return firstShares[task] + candidate;
  }

  /** Writes free MPS. It lowers minus the utility, since not all solvers read a direction. */
  public void writeMps(Appendable out) throws IOException {
    new ProgramWriter(this, out).mps();
  }

  /** Writes the LP format of CPLEX. It raises the utility. */
  public void writeLp(Appendable out) throws IOException {
    new ProgramWriter(this, out).lp();
  }
}
