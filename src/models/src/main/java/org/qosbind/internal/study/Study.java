package org.qosbind.internal.study;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.Review;

/**
 * The outcome of planning, with the analyses that were asked for. They are null unless it is
 * solved.
 *
 * @param fixed the review of the best static binding, or why there is none
 */
public record Study(
    PlanOutcome outcome,
    @Nullable Review review,
    @Nullable Study fixed,
    @Nullable Frontier frontier) {

  public static Study of(PlanOutcome outcome) {
    return new Study(outcome, null, null, null);
  }

  /** Plans and reviews the process, and does the same for its best static binding. */
  public static Study analyze(ProcessModel process, Approach approach) {
    Study own = reviewed(process, approach);
    if (own.review == null) {
      return own;
    }
    Study fixed =
        approach.method() == Method.EXACT ? own : reviewed(process, approach.with(Method.EXACT));
    return new Study(own.outcome, own.review, fixed, null);
  }

  private static Study reviewed(ProcessModel process, Approach approach) {
    PlanOutcome outcome = PlanOutcome.plan(process, approach);
    PlanOutcome.Solution solution = outcome.solution();
    return solution == null
        ? of(outcome)
        : new Study(outcome, Review.of(solution.problem(), solution.plan(), approach), null, null);
  }

  /** The frontier between the attributes with these names, in at most {@code points} points. */
  public static Study pareto(
      ProcessModel process, String x, String y, int points, Approach approach) {
    if (!process.errors().isEmpty()) {
      return of(PlanOutcome.plan(process, approach));
    }
    try {
      Problem stated = process.problem();
      Attribute first = axis(stated, x);
      Attribute second = axis(stated, y);
      if (first.equals(second)) {
        throw new Mistake("a frontier needs two different attributes.");
      }
      List<Constraint> kept = new ArrayList<>();
      List<Finding> notes = new ArrayList<>();
      for (Constraint constraint : stated.goals().constraints()) {
        if (Frontier.replaces(constraint, first, second)) {
          String named = quote(constraint.name()) + " (" + constraint.text() + ")";
          notes.add(
              process.finding("the frontier varies what " + named + " bounds, and leaves it out."));
        } else {
          kept.add(constraint);
        }
      }
      Problem problem = stated.withConstraints(kept);
      PlanOutcome outcome = PlanOutcome.plan(process, problem, approach, notes);
      return outcome.solution() == null
          ? of(outcome)
          : new Study(outcome, null, null, Frontier.of(problem, first, second, points, approach));
    } catch (Mistake | PlanningException e) {
      return of(PlanOutcome.refused(process, "there is no frontier: " + e.getMessage()));
    }
  }

  private static Attribute axis(Problem problem, String name) {
    Map<String, Attribute> known = new LinkedHashMap<>();
    problem.goals().attributes().forEach(attribute -> known.put(attribute.name(), attribute));
    Attribute attribute = Spelling.keyword(name, "attribute", known);
    for (Task task : problem.tasks()) {
      for (Candidate candidate : task.candidates()) {
        if (!candidate.qos().has(attribute.name())) {
          throw new Mistake(
              "candidate %s of task %s has no %s."
                  .formatted(quote(candidate.id()), quote(task.id()), quote(attribute.name())));
        }
      }
    }
    return attribute;
  }
}
