package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.evaluation.Outcomes;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.PolicyMixture;
import org.qosbind.internal.planning.constraints.Unknowns;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** What a policy means for single instances. Thread-safe. */
public final class Promises {
  private Promises() {}

  /**
   * The distribution of an attribute over instances, in its own units. Empty for an average, and
   * where it has too many values to be exact.
   */
  public static Optional<Distribution> distribution(
      Problem problem, Policy policy, Attribute attribute) {
    CompiledProblem space = new CompiledProblem(Unknowns.of(problem).guessed());
    if (attribute.aggregation() == Aggregation.AVERAGE || !space.values(attribute).complete()) {
      return Optional.empty();
    }
    CompiledProblem.Outcome outcome = space.distribution(attribute, lottery(problem, policy));
    Distribution linear = outcome.distribution();
    boolean defined = linear.value(linear.size() - 1) < Outcomes.NO_STEP;
    return outcome.exact() && defined
        ? Optional.of(linear.map(attribute.aggregation()::natural))
        : Optional.empty();
  }

  static PolicyMixture lottery(Problem problem, Policy policy) {
    if (policy.bindings().isEmpty()) {
      return PolicyMixture.of(mixes(problem, policy::of));
    }
    List<PolicyMixture.Ticket> tickets = new ArrayList<>();
    for (Policy.Binding binding : policy.bindings()) {
      List<Mix> mixes =
          mixes(problem, task -> Map.of(binding.choice().getOrDefault(task, ""), 1.0));
      tickets.add(new PolicyMixture.Ticket(binding.share(), mixes));
    }
    return new PolicyMixture(tickets);
  }

  private static List<Mix> mixes(Problem problem, Function<String, Map<String, Double>> shares) {
    List<Mix> mixes = new ArrayList<>();
    for (Task task : problem.tasks()) {
      Map<String, Double> given = shares.apply(task.id());
      mixes.add(
          Mix.of(
              task.candidates().stream()
                  .mapToDouble(c -> given.getOrDefault(c.id(), 0.0))
                  .toArray()));
    }
    return mixes;
  }
}
