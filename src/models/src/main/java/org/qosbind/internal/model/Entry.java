package org.qosbind.internal.model;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.Status;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.PlanningException;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/**
 * The outcome for one process, or for a file that could not be read.
 *
 * @param id the process's; null for a file
 * @param solution null unless solved
 */
public record Entry(
    String file,
    @Nullable String id,
    Status status,
    @Nullable Solution solution,
    List<Finding> errors,
    List<Finding> warnings) {

  /** A policy, the problem that it solves, and the time from the one to the other. */
  public record Solution(Problem problem, Plan.Solved plan, double millis) {}

  public static Entry unreadable(ModelFile file) {
    return new Entry(file.file(), null, Status.INVALID, null, file.errors(), List.of());
  }

  /** Plans a process that has errors or a bound task. */
  public static Entry plan(ProcessModel process) {
    if (!process.errors().isEmpty()) {
      return failed(process, Status.INVALID, process.errors());
    }
    long start = System.nanoTime();
    Plan plan;
    try {
      plan = Planner.plan(process.problem());
    } catch (PlanningException e) {
      return failed(
          process,
          Status.INVALID,
          List.of(process.finding("cannot be planned: " + e.getMessage())));
    }
    double millis = (System.nanoTime() - start) / 1e6;
    if (!(plan instanceof Plan.Solved solved)) {
      return failed(process, Status.INFEASIBLE, List.of(process.explain((Plan.Infeasible) plan)));
    }
    List<Finding> warnings =
        Stream.concat(process.warnings().stream(), solved.warnings().stream().map(process::finding))
            .toList();
    Solution solution = new Solution(process.problem(), solved, millis);
    return new Entry(process.file(), process.id(), Status.SOLVED, solution, List.of(), warnings);
  }

  private static Entry failed(ProcessModel process, Status status, List<Finding> errors) {
    return new Entry(process.file(), process.id(), status, null, errors, process.warnings());
  }
}
