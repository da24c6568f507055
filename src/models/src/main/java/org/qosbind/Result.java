package org.qosbind;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.study.PlanOutcome;

/**
 * What planning one {@link Model} gave. Immutable and thread-safe.
 *
 * <p>Times are in milliseconds, and shares and probabilities are fractions. Unless the status is
 * {@link Status#SOLVED}, the methods that describe the policy throw an {@link
 * IllegalStateException} that holds the errors.
 */
public final class Result {
  private final PlanOutcome outcome;

  /**
   * One candidate for every task, and the share of the instances that take it.
   *
   * @param choice the candidate's id by task id
   */
  public record Binding(double share, Map<String, String> choice) {}

  Result(PlanOutcome outcome) {
    this.outcome = outcome;
  }

  /** Whether there is a policy, and if not, why. */
  public Status status() {
    return outcome.status();
  }

  /** From 0, with each task on its worst candidate in every attribute, to 1, on its best. */
  public double utility() {
    return plan().utility();
  }

  /** The mean per instance of each attribute that all candidates have, by its name. */
  public Map<String, Double> expected() {
    return Collections.unmodifiableMap(plan().expected());
  }

  /** The expected calls per instance, by task id. */
  public Map<String, Double> visits() {
    return Collections.unmodifiableMap(plan().visits());
  }

  /** The policy: by task id and candidate id, each share of a task's calls that is above 0. */
  public Map<String, Map<String, Double>> shares() {
    return plan().policy().shares();
  }

  /** The whole bindings of which each instance takes one; empty where calls are picked singly. */
  public List<Binding> bindings() {
    return plan().policy().bindings().stream()
        .map(b -> new Binding(b.share(), b.choice()))
        .toList();
  }

  /** The most by which the optimum can exceed {@link #utility()}. */
  public double gap() {
    return plan().gap();
  }

  /** How many rounds the chosen method took. */
  public int rounds() {
    return solution().rounds();
  }

  /** Whether the status is {@link Status#INFEASIBLE} for certain, not because a search gave up. */
  public boolean proved() {
    return outcome.proved();
  }

  /** How the policy stands to each constraint, by its name. */
  public Map<String, ConstraintResult> constraints() {
    Map<String, ConstraintResult> byName = new LinkedHashMap<>();
    plan().constraints().forEach(s -> byName.put(s.constraint().name(), new ConstraintResult(s)));
    return Collections.unmodifiableMap(byName);
  }

  /** The mistakes, or the constraints that conflict; empty if solved. One line each. */
  public List<String> errors() {
    return Model.lines(outcome.errors());
  }

  /** The warnings of reading and of planning. One line each. */
  public List<String> warnings() {
    return Model.lines(outcome.warnings());
  }

  private Plan.Solved plan() {
    return solution().plan();
  }

  private PlanOutcome.Solution solution() {
    PlanOutcome.Solution solution = outcome.solution();
    if (solution == null) {
      throw new IllegalStateException("There is no policy: " + String.join(" ", errors()));
    }
    return solution;
  }

  @Override
  public String toString() {
    return status() + " " + (status() == Status.SOLVED ? shares() : errors());
  }
}
