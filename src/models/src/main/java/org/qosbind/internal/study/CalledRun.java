package org.qosbind.internal.study;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.bpmn.CallValues;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.Variation;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;

/** A called process under its own policy. */
record CalledRun(Problem problem, Policy policy, Map<String, Double> means) {
  /** Runs the solver. */
  static CalledRun of(Problem problem) {
    if (problem.tasks().isEmpty()) {
      return new CalledRun(problem, new Policy(Map.of()), Planner.expected(problem));
    }
    Plan.Solved plan = Planner.leastBreach(problem);
    return new CalledRun(problem, plan.policy(), plan.expected());
  }

  /** The constraints for which a call's worst case counts. An average counts only bound tasks. */
  static List<Constraint> onWorstCases(ProcessModel caller) {
    return caller.goals().constraints().stream()
        .filter(c -> c.scope() instanceof Scope.Route || c.scope() instanceof Scope.Always)
        .filter(c -> c.attribute().aggregation() != Aggregation.AVERAGE)
        .toList();
  }

  /** All but its means, with the worst cases that these constraints of callers ask for. */
  CallValues beyondMeans(Collection<Constraint> asked, Map<CallValues.Thrown, Double> thrown) {
    Map<String, Double> worst = new HashMap<>();
    for (Constraint c : asked) {
      if (means.containsKey(c.attribute().name())
          && problem.goals().attributes().contains(c.attribute())) {
        String name = Node.Fixed.worst(c);
        Constraint whole = new Constraint(name, c.scope(), c.attribute(), c.upper(), c.bound());
        Variation.worst(problem, policy, whole).ifPresent(value -> worst.put(name, value));
      }
    }
    boolean timed = means.containsKey(Attribute.RESPONSE_TIME.name());
    return new CallValues(
        Qos.of(worst), timed ? Variation.spread(problem, policy) : Spread.NONE, thrown);
  }
}
