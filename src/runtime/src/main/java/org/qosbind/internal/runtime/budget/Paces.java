package org.qosbind.internal.runtime.budget;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.study.SharedBudgets;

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

  /** For each budget, what an instance can spend. The most is worked out only for a named one. */
  public Map<Constraint, SpendingRange> ranges(
      PlanningInput input, Function<Problem, Plan.Solved> planner) {
    Map<Constraint, SpendingRange> ranges = new HashMap<>();
    for (Constraint budget : byBudget.keySet()) {
      String attribute = budget.attribute().name();
      Plan.Solved cheapest =
          planner.apply(SpendingRange.cheapest(attribute, withoutBudgets(input.usable())));
      double least = cheapest.expected().getOrDefault(attribute, 0.0);
      ranges.put(budget, new SpendingRange(least, least));
    }
    if (byBudget.keySet().stream().anyMatch(SharedBudgets::isShared)) {
      Problem paced = bound(input, ranges).usable();
      Map<String, Double> free = planner.apply(SharedBudgets.without(paced)).expected();
      ranges.replaceAll(
          (budget, range) ->
              SharedBudgets.isShared(budget)
                  ? new SpendingRange(
                      range.least(), free.getOrDefault(budget.attribute().name(), 0.0))
                  : range);
    }
    return ranges;
  }

  /**
   * The input with each budget's bound for the rest of its period. No bound is below what the
   * cheapest policy spends, so that a budget never pushes another constraint aside.
   */
  public PlanningInput bound(PlanningInput input, Map<Constraint, SpendingRange> ranges) {
    if (byBudget.isEmpty()) {
      return input;
    }
    List<Constraint> constraints = new ArrayList<>(input.problem().goals().constraints());
    byBudget.forEach(
        (budget, pace) -> {
          double instances = pace.instances() + 1;
          double each = pace.allowance(ranges.getOrDefault(budget, SpendingRange.NONE));
          Scope.Total stated = (Scope.Total) budget.scope();
          Scope rest = new Scope.Total(stated.period(), instances, stated.budget());
          Collections.replaceAll(
              constraints, budget, budget.withScope(rest).withBound(instances * each));
        });
    return new PlanningInput(
        input.problem().withConstraints(constraints), input.ejected(), input.measured());
  }

  /** The plan in the model's terms: each budget has its limit, and the period's projected total. */
  public Plan.Solved restate(Plan.Solved plan, Map<Constraint, SpendingRange> ranges) {
    List<ConstraintState> states = new ArrayList<>(plan.constraints());
    byBudget.forEach(
        (budget, pace) -> {
          double total =
              pace.projected(
                  plan.expected().getOrDefault(budget.attribute().name(), 0.0),
                  ranges.getOrDefault(budget, SpendingRange.NONE));
          Constraint held = budget.withBound(pace.limit(budget));
          boolean holds = !BudgetOutlook.exceeds(total, held.bound());
          states.replaceAll(
              state ->
                  state.constraint().name().equals(budget.name())
                      ? new ConstraintState(held, total, holds, state.shadowPrice())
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
