package org.qosbind.internal.cli;

import java.util.List;
import java.util.Map;
import org.qosbind.internal.planning.Appraisal;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.study.PlanOutcome;

/** A capacity and the calls per second that a plan sends against it. */
record CapacityUse(ContractTerms.Capacity capacity, double used) {
  private static final int DIGITS = 5;

  /** Empty while the rate of instances is not known. */
  static List<CapacityUse> of(PlanOutcome.Solution solution) {
    ContractTerms rules = solution.problem().goals().rules();
    if (rules.capacities().isEmpty()) {
      return List.of();
    }
    var attempts = Appraisal.calls(solution.problem(), solution.plan().policy());
    return rules.capacities().stream()
        .filter(capacity -> rules.arrivalRate() > 0)
        .map(
            c ->
                new CapacityUse(
                    c, rules.arrivalRate() * callsPerInstance(c, solution.plan(), attempts)))
        .toList();
  }

  private static double callsPerInstance(
      ContractTerms.Capacity capacity,
      Plan.Solved plan,
      Map<String, Map<String, Double>> attempts) {
    double calls = 0;
    for (String task : capacity.tasks()) {
      calls +=
          plan.visits().getOrDefault(task, 0.0)
              * attempts.getOrDefault(task, Map.of()).getOrDefault(capacity.candidate(), 0.0);
    }
    return calls;
  }

  static Table table(PlanOutcome.Solution solution) {
    Table table = new Table("Capacity of", "At", "Calls/s", "Used").alignRight(2, 3);
    for (CapacityUse use : of(solution)) {
      table.add(
          use.capacity.candidate(),
          String.join(", ", use.capacity.tasks()),
          Numbers.rounded(use.capacity.perSecond(), DIGITS),
          Numbers.rounded(use.used, DIGITS));
    }
    return table;
  }
}
