package org.qosbind.internal.runtime.budget;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/**
 * The outlook that each budget is to be planned with. Turns budgets into bounds for the planner,
 * and the plan back into the budgets' terms. Immutable.
 */
public record Paces(Map<Constraint, BudgetOutlook> byBudget) {
  static final Paces NONE = new Paces(Map.of());

  /** The problem whose budgets do not bind. */
  public static Problem withoutBudgets(Problem problem) {
    List<Constraint> stated = problem.goals().constraints();
    return stated.stream().noneMatch(Budget::is)
        ? problem
        : problem.withConstraints(stated.stream().filter(c -> !Budget.is(c)).toList());
  }

  /** For each budget, what an instance spends under the cheapest policy that the rest allows. */
  public Map<Constraint, Double> least(
      PlanningInput input, Function<Problem, Plan.Solved> planner) {
    Map<Constraint, Double> least = new HashMap<>();
    for (Constraint budget : byBudget.keySet()) {
      String attribute = budget.attribute().name();
      Plan.Solved cheapest = planner.apply(leastOf(attribute, withoutBudgets(input.usable())));
      least.put(budget, cheapest.expected().getOrDefault(attribute, 0.0));
    }
    return least;
  }

  /** Less is better here, whatever the model says of the attribute. */
  private static Problem leastOf(String name, Problem problem) {
    Goals goals = problem.goals();
    Function<Attribute, Attribute> turned =
        a -> a.name().equals(name) ? new Attribute(name, a.aggregation(), false) : a;
    List<Attribute> attributes = goals.attributes().stream().map(turned).toList();
    Attribute spent =
        attributes.stream().filter(a -> a.name().equals(name)).findAny().orElseThrow();
    List<Constraint> constraints = new ArrayList<>();
    for (Constraint c : goals.constraints()) {
      constraints.add(c.withAttribute(turned.apply(c.attribute())));
    }
    return problem.withGoals(
        new Goals(
            attributes, Map.of(spent, 1.0), constraints, Goals.Objective.EXPECTED, goals.rules()));
  }

  /**
   * The input with each budget's bound for the rest of its period. No bound is below what the
   * cheapest policy spends, so that a budget never pushes another constraint aside.
   */
  public PlanningInput bound(PlanningInput input, Map<Constraint, Double> least) {
    if (byBudget.isEmpty()) {
      return input;
    }
    List<Constraint> constraints = new ArrayList<>(input.problem().goals().constraints());
    byBudget.forEach(
        (budget, pace) -> {
          double instances = pace.instances() + 1;
          double each = Math.max(pace.allowance(), least.getOrDefault(budget, 0.0));
          Scope rest = new Scope.Total(((Scope.Total) budget.scope()).period(), instances);
          Collections.replaceAll(
              constraints, budget, budget.withScope(rest).withBound(instances * each));
        });
    return new PlanningInput(
        input.problem().withConstraints(constraints), input.ejected(), input.measured());
  }

  /** The plan in the model's terms: each budget has its limit, and the period's projected total. */
  public Plan.Solved restate(Plan.Solved plan) {
    List<ConstraintState> states = new ArrayList<>(plan.constraints());
    byBudget.forEach(
        (budget, pace) -> {
          double total =
              pace.projected(plan.expected().getOrDefault(budget.attribute().name(), 0.0));
          boolean holds = !BudgetOutlook.exceeds(total, budget.bound());
          states.replaceAll(
              state ->
                  state.constraint().name().equals(budget.name())
                      ? new ConstraintState(budget, total, holds, state.shadowPrice())
                      : state);
        });
    return new Plan.Solved(
        plan.policy(),
        plan.utility(),
        plan.gap(),
        plan.expected(),
        plan.visits(),
        states,
        plan.warnings());
  }
}
