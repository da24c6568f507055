package org.qosbind.internal.runtime.budget;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns what is left of a definition's budgets into bounds to plan with. Nodes share the paces that
 * they settle on, and so come to the same policy. Its replanner's lock guards it, but for {@link
 * #save}.
 */
public final class BudgetPacer {
  private static final Logger LOG = LoggerFactory.getLogger(BudgetPacer.class);

  private final Budgets budgets;
  private final SharedDocument<BudgetOutlook.All> shared;
  private final String definitionId;
  private final Map<String, String> overspentIn = new HashMap<>();
  private volatile Map<String, BudgetOutlook> paces = Map.of();
  private volatile boolean unsaved;
  private long revisionSeen;
  private long changes;

  public BudgetPacer(
      Budgets budgets, SharedDocument<BudgetOutlook.All> shared, String definitionId) {
    this.budgets = budgets;
    this.shared = shared;
    this.definitionId = Messages.oneLine(definitionId);
  }

  /** The problem whose budgets do not bind. */
  public static Problem withoutBudgets(Problem problem) {
    List<Constraint> stated = problem.goals().constraints();
    return stated.stream().noneMatch(Budget::is)
        ? problem
        : problem.withConstraints(stated.stream().filter(c -> !Budget.is(c)).toList());
  }

  /**
   * Looks at the spending, and returns a number that grows whenever a pace changes.
   *
   * @param planned whether there is a policy yet to hold the outlook against
   */
  public long review(boolean planned) {
    if (budgets.isEmpty()) {
      return 0;
    }
    Map<String, BudgetOutlook> next = new HashMap<>(paces);
    if (shared.revision() != revisionSeen) {
      revisionSeen = shared.revision();
      next.putAll(shared.get().byName());
    }
    long now = budgets.now();
    for (Budget budget : budgets.all()) {
      BudgetOutlook outlook = budget.outlook(now);
      BudgetOutlook settled = next.get(budget.constraint.name());
      double limit = budget.constraint.bound();
      if (settled == null
          || (planned
              ? outlook.replaces(settled, budget.period(now), limit, budget.mean, budget.least)
              : !settled.period().equals(outlook.period()))) {
        next.put(budget.constraint.name(), outlook);
        unsaved = true;
      }
      if (BudgetOutlook.exceeds(outlook.spent(), limit)
          && !outlook
              .period()
              .equals(overspentIn.put(budget.constraint.name(), outlook.period()))) {
        String spent = Numbers.rounded(outlook.spent(), 6);
        LOG.warn("{} has overspent {}: {}.", definitionId, Messages.oneLine("" + budget), spent);
      }
    }
    if (!next.equals(paces)) {
      paces = Map.copyOf(next);
      changes++;
    }
    return changes;
  }

  /**
   * The situation with each budget's bound for the rest of its period. No bound is below what the
   * cheapest policy spends, so that a budget never pushes another constraint aside.
   */
  public PlanningInput bound(PlanningInput now, Function<Problem, Plan.Solved> planner) {
    if (budgets.isEmpty()) {
      return now;
    }
    Map<Constraint, Constraint> paced = new HashMap<>();
    for (Budget budget : budgets.all()) {
      budget.prices = new Prices(now.problem(), budget.attribute);
      Plan.Solved cheapest = planner.apply(leastOf(budget.attribute, withoutBudgets(now.usable())));
      budget.least = cheapest.expected().getOrDefault(budget.attribute, 0.0);
      BudgetOutlook pace = pace(budget);
      double instances = pace.instances() + 1;
      paced.put(
          budget.constraint,
          budget
              .constraint
              .withScope(new Scope.Total(budget.unit, instances))
              .withBound(instances * Math.max(pace.allowance(), budget.least)));
    }
    List<Constraint> constraints =
        now.problem().goals().constraints().stream().map(c -> paced.getOrDefault(c, c)).toList();
    return new PlanningInput(
        now.problem().withConstraints(constraints), now.ejected(), now.measured());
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
      constraints.add(
          new Constraint(c.name(), c.scope(), turned.apply(c.attribute()), c.upper(), c.bound()));
    }
    return problem.withGoals(
        new Goals(
            attributes, Map.of(spent, 1.0), constraints, Goals.Objective.EXPECTED, goals.rules()));
  }

  /** The plan in the model's terms: each budget has its limit, and the period's projected total. */
  public Plan.Solved restate(Plan.Solved plan) {
    List<ConstraintState> states = new ArrayList<>(plan.constraints());
    for (Budget budget : budgets.all()) {
      Constraint stated = budget.constraint;
      double total = pace(budget).projected(plan.expected().getOrDefault(budget.attribute, 0.0));
      boolean holds = !BudgetOutlook.exceeds(total, stated.bound());
      states.replaceAll(
          state ->
              state.constraint().name().equals(stated.name())
                  ? new ConstraintState(stated, total, holds, state.shadowPrice())
                  : state);
    }
    return new Plan.Solved(
        plan.policy(),
        plan.utility(),
        plan.gap(),
        plan.expected(),
        plan.visits(),
        states,
        plan.warnings());
  }

  /** Notes the policy in force. A fallback expects nothing, so the last means stay. */
  public void follow(PolicyRecord policy) {
    for (Budget budget : budgets.all()) {
      budget.mean = policy.expected().getOrDefault(budget.attribute, budget.mean);
    }
  }

  private BudgetOutlook pace(Budget budget) {
    return Objects.requireNonNull(paces.get(budget.constraint.name()));
  }

  /** On the background thread only. Paces that another node has stored meanwhile stand. */
  public void save(Store store) {
    if (unsaved) {
      BudgetOutlook.All known = shared.get();
      shared.update(store, stored -> stored.equals(known) ? new BudgetOutlook.All(paces) : stored);
      unsaved = false;
    }
  }
}
