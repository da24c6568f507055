package org.qosbind.internal.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.Status;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.planning.Methods;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.report.Approach;

/**
 * The outcome for one process, or for a file that could not be read.
 *
 * @param id the process's; null for a file
 * @param solution null unless solved
 * @param proved whether it is infeasible for certain, not only for lack of time
 */
public record PlanOutcome(
    String file,
    @Nullable String id,
    Status status,
    @Nullable Solution solution,
    boolean proved,
    List<Finding> errors,
    List<Finding> warnings) {

  /** A policy, the problem that it solves, and how it was found. */
  public record Solution(
      Problem problem, Plan.Solved plan, double millis, Method method, int rounds) {}

  /** The note on a file without a bound task. */
  public static final String NOTHING_TO_PLAN =
      "nothing to plan: no task has a qos.candidate.<id> or a qos.service.";

  /** For a file with errors of its own, or with warnings and nothing to plan. */
  public static PlanOutcome unreadable(ModelFile file) {
    List<Finding> errors =
        file.errors().isEmpty()
            ? List.of(new Finding(file.file(), "", "", NOTHING_TO_PLAN))
            : file.errors();
    return new PlanOutcome(file.file(), null, Status.INVALID, null, false, errors, file.warnings());
  }

  /** Plans a process that has errors or a bound task. */
  public static PlanOutcome plan(ProcessModel process, Approach approach) {
    return process.errors().isEmpty()
        ? plan(process, process.problem(), approach, List.of())
        : failed(process, Status.INVALID, false, process.errors());
  }

  static PlanOutcome plan(
      ProcessModel process, Problem problem, Approach approach, List<Finding> notes) {
    long start = System.nanoTime();
    Methods.Outcome outcome;
    try {
      outcome = approach.run(problem);
    } catch (PlanningException e) {
      return refused(process, "cannot be planned: " + e.getMessage());
    }
    double millis = (System.nanoTime() - start) / 1e6;
    if (outcome.plan() instanceof Plan.Infeasible none) {
      return failed(process, Status.INFEASIBLE, none.proved(), List.of(process.explain(none)));
    }
    Plan.Solved solved = (Plan.Solved) outcome.plan();
    List<Finding> warnings = new ArrayList<>(process.warnings());
    solved.warnings().forEach(warning -> warnings.add(process.finding(warning)));
    warnings.addAll(notes);
    Solution solution = new Solution(problem, solved, millis, approach.method(), outcome.rounds());
    return new PlanOutcome(
        process.file(),
        process.id(),
        Status.SOLVED,
        solution,
        false,
        List.of(),
        List.copyOf(warnings));
  }

  /** The same outcome with another policy for its problem. */
  public PlanOutcome with(Plan.Solved plan) {
    Solution old = requireNonNull(solution);
    Solution changed = new Solution(old.problem, plan, old.millis, old.method, old.rounds);
    return new PlanOutcome(file, id, status, changed, proved, errors, warnings);
  }

  /** What is left of an outcome that cannot be shown. */
  public PlanOutcome withheld(String cause) {
    Finding error = new Finding(file, id == null ? "" : "process " + Text.quote(id), "", cause);
    return new PlanOutcome(file, id, Status.INVALID, null, false, List.of(error), List.of());
  }

  public static PlanOutcome refused(ProcessModel process, String cause) {
    return failed(process, Status.INVALID, false, List.of(process.finding(cause)));
  }

  private static PlanOutcome failed(
      ProcessModel process, Status status, boolean proved, List<Finding> errors) {
    return new PlanOutcome(
        process.file(), process.id(), status, null, proved, errors, process.warnings());
  }
}
