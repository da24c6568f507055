package org.qosbind.internal.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.planning.Appraisal;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/**
 * The policies in which one attribute's mean cannot improve unless the other's gets worse.
 *
 * @param points from the best {@code x} to the best {@code y}, with the model's own utility
 * @param gap the largest of the solves, as a part of the optimised attribute's range
 */
public record Frontier(Attribute x, Attribute y, List<Plan.Solved> points, double gap) {
  public static final int MOST_POINTS = 1000;

  /** The weight of the attribute that only breaks ties. */
  private static final double TIE = 1e-4;

  /** Means this close, relative to the frontier's extent, are the same. */
  private static final double SAME = 1e-6;

  /** Whether the frontier takes this constraint's place, by showing all its bounds. */
  public static boolean replaces(Constraint constraint, Attribute x, Attribute y) {
    Attribute attribute = constraint.attribute();
    return constraint.scope().equals(Scope.MEAN)
        && constraint.part().isEmpty()
        && (attribute.equals(x) || attribute.equals(y))
        && constraint.upper() != attribute.higherIsBetter();
  }

  /**
   * Finds both ends, then the best {@code y} under evenly spaced bounds on {@code x}. Unlike a
   * sweep of weights, that also finds the points within a straight or hollow stretch.
   *
   * @param count the most points, at least 2
   * @throws PlanningException if an attribute cannot be optimised, or an end is not found
   */
  public static Frontier of(
      Problem problem, Attribute x, Attribute y, int count, Approach approach) {
    Plan.Solved first = end(favouring(problem, x, y), approach);
    Problem forY = favouring(problem, y, x);
    Plan.Solved last = end(forY, approach);
    List<Plan.Solved> found = new ArrayList<>(List.of(first, last));
    Constraint sweep = new Constraint("", Scope.MEAN, x, !x.higherIsBetter(), 0);
    double from = bounded(problem, first, x);
    double to = bounded(problem, last, x);
    for (int k = 1; k < count - 1 && from != to; k++) {
      List<Constraint> constraints = new ArrayList<>(problem.goals().constraints());
      constraints.add(sweep.withBound(from + (to - from) * k / (count - 1)));
      approach.solve(forY.withConstraints(constraints)).ifPresent(found::add);
    }
    List<Plan.Solved> points =
        undominated(found, x, y).stream()
            .map(plan -> Appraisal.of(problem, plan.policy()))
            .toList();
    double gap = found.stream().mapToDouble(Plan.Solved::gap).max().orElseThrow();
    return new Frontier(x, y, points, gap);
  }

  public static double mean(Plan.Solved point, Attribute attribute) {
    return requireNonNull(point.expected().get(attribute.name()));
  }

  /** What a {@code mean} constraint bounds, which for a product is not the true mean. */
  private static double bounded(Problem problem, Plan.Solved plan, Attribute attribute) {
    return attribute.aggregation() == Aggregation.PRODUCT
        ? Appraisal.linearAggregate(problem, plan.policy(), attribute)
        : mean(plan, attribute);
  }

  private static Plan.Solved end(Problem problem, Approach approach) {
    return approach
        .solve(problem)
        .orElseThrow(
            () -> new PlanningException("no policy was found for an end of the frontier."));
  }

  private static Problem favouring(Problem problem, Attribute main, Attribute other) {
    Map<Attribute, Double> weights = new LinkedHashMap<>();
    weights.put(main, 1.0);
    weights.put(other, TIE);
    Goals goals = problem.goals();
    return problem.withGoals(
        new Goals(
            goals.attributes(),
            weights,
            goals.constraints(),
            Goals.Objective.EXPECTED,
            goals.rules()));
  }

  private static List<Plan.Solved> undominated(List<Plan.Solved> found, Attribute x, Attribute y) {
    double sameX = tolerance(found, x);
    double sameY = tolerance(found, y);
    Deque<Plan.Solved> kept = new ArrayDeque<>();
    for (Plan.Solved plan :
        found.stream().sorted(Comparator.comparingDouble(p -> loss(p, x))).toList()) {
      if (kept.isEmpty() || loss(plan, y) < loss(kept.getLast(), y) - sameY) {
        if (!kept.isEmpty() && loss(plan, x) <= loss(kept.getLast(), x) + sameX) {
          kept.removeLast();
        }
        kept.add(plan);
      }
    }
    return List.copyOf(kept);
  }

  private static double tolerance(List<Plan.Solved> found, Attribute attribute) {
    var means = found.stream().mapToDouble(plan -> mean(plan, attribute)).summaryStatistics();
    return SAME * (means.getMax() - means.getMin()) + 1e-11 * Math.abs(means.getMax());
  }

  private static double loss(Plan.Solved plan, Attribute attribute) {
    return (attribute.higherIsBetter() ? -1 : 1) * mean(plan, attribute);
  }
}
