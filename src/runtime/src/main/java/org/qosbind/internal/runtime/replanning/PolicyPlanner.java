package org.qosbind.internal.runtime.replanning;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.Exploration;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.planning.constraints.EligibilitySplit;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.ContractTerms.Eligibility;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.RoutingPlan;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Tuning;

/**
 * Turns one definition's requests into policies. This is where the solver runs. It reads and
 * changes no document and no routing table. Thread-safe.
 */
final class PolicyPlanner {
  /**
   * A request's answer.
   *
   * @param input the request's, with its budgets' bounds
   * @param adopted whether the policy is the stored one, which was planned from the same input
   * @param ranges see {@link Paces#ranges}
   */
  record Result(
      PlanningInput input,
      PolicyRecord policy,
      boolean adopted,
      RoutingPlan routing,
      Map<Constraint, SpendingRange> ranges) {}

  private final PlanCache plans;
  private final double explorationShare;

  PolicyPlanner(PlanCache plans, Tuning tuning) {
    this.plans = plans;

    explorationShare = tuning.measure() ? tuning.explorationShare() : 0;
  }

  /**
   * Plans, unless the stored policy answers the request.
   *
   * @param last the result in force, as a warm start; null for a first plan or a preview
   */
  Result plan(PlanRequest request, PolicyRecord stored, @Nullable Result last) {
    Map<Constraint, SpendingRange> ranges = request.paces().ranges(request.input(), plans::solve);
    PlanningInput input = request.paces().bound(request.input(), ranges);
    String fingerprint = request.fingerprint(input.problem(), explorationShare);
    boolean adopted = stored.situation().equals(fingerprint);
    PolicyRecord policy = stored;
    if (!adopted) {
      Plan.Solved plan =
          last == null
              ? Exploration.plan(input, explorationShare, plans::solve)
              : plans.replan(this, fingerprint, input, explorationShare);
      Adjustments adjustments = request.adjustments();
      policy =
          PolicyRecord.of(
              fingerprint,
              request.paces().restate(adjustments.restate(plan, input.problem()), ranges),
              adjustments.forecasts(input.problem(), plan.policy(), stored));
    }
    return new Result(input, policy, adopted, routing(input, policy, last), ranges);
  }

  /** The result of {@link #plan} where that needs no solver at all; else null. */
  @Nullable Result adopt(PlanRequest request, PolicyRecord stored) {
    Problem problem = request.input().problem();
    boolean needsNoSolver =
        request.paces().byBudget().isEmpty()
            && request.input().ejected().isEmpty()
            && problem.goals().rules().eligibility().isEmpty()
            && stored.situation().equals(request.fingerprint(problem, explorationShare));
    return needsNoSolver ? plan(request, stored, null) : null;
  }

  /** As much of a routing plan as needs no solver. */
  static RoutingPlan unsolved(Problem problem) {
    Substitutes judge = problem.goals().perInstance() ? new Substitutes(problem) : null;
    return new RoutingPlan(Planner.ranking(problem), judge, Map.of(), Map.of(), null);
  }

  /** Picks work without hosts and splits, so a failure there is no reason to give up the policy. */
  private RoutingPlan routing(PlanningInput input, PolicyRecord policy, @Nullable Result last) {
    RoutingPlan base = unsolved(input.problem());
    Substitutes judge = base.judge();
    Map<Place, Map<String, String>> hosts = new LinkedHashMap<>();
    if (judge != null) {
      FaultLog.BACKGROUND.run(
          "find a binding that can probe",
          () -> hosts.putAll(ProbeHosts.find(input, policy, judge, plans::solve)));
    }
    Map<String, RoutingPlan.Split> splits = new HashMap<>();
    Map<String, RoutingPlan.Split> known = last == null ? Map.of() : last.routing.splits();
    ContractTerms terms = input.problem().goals().rules();
    Set<String> ruled = new HashSet<>(terms.eligibility().keySet());
    terms.groups().values().forEach(ruled::addAll);
    for (String task : ruled) {
      Map<String, Double> shares = policy.shares().getOrDefault(task, Map.of());
      Eligibility cases = terms.eligibility().getOrDefault(task, Eligibility.always(Set.of()));
      List<String> ranking = base.rankings().getOrDefault(task, List.of());
      FaultLog.BACKGROUND.run(
          "split shares by eligibility",
          () -> splits.put(task, split(shares, cases, ranking, known.get(task))));
    }
    return new RoutingPlan(base.rankings(), judge, hosts, splits, input.problem());
  }

  private static RoutingPlan.Split split(
      Map<String, Double> shares,
      Eligibility cases,
      List<String> ranking,
      RoutingPlan.@Nullable Split known) {
    List<Object> basis = List.of(shares, cases, ranking);
    if (known != null && known.basis().equals(basis)) {
      return known;
    }
    return new RoutingPlan.Split(
        basis,
        cases.conditional(),
        cases.conditional().isEmpty()
            ? Map.of(Set.of(), shares)
            : EligibilitySplit.split(shares, cases, ranking));
  }
}
