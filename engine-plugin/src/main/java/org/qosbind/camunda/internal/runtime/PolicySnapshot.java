package org.qosbind.camunda.internal.runtime;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Candidate;

/** One published policy. Here {@code policy} also lists the candidates with a share of 0. */
record PolicySnapshot(
    @Override String processDefinitionId,
    @Override Status status,
    Policy policy,
    @Override double utility,
    @Override Map<String, Double> expected,
    @Override List<ConstraintState> constraints,
    @Override List<String> warnings)
    implements ProcessPolicy {

  private record State(
      @Override String name,
      @Override String text,
      @Override double bound,
      @Override double value,
      @Override boolean holds,
      @Override double shadowPrice)
      implements ConstraintState {}

  PolicySnapshot {
    expected = Collections.unmodifiableMap(new LinkedHashMap<>(expected));
    constraints = List.copyOf(constraints);
    warnings = List.copyOf(warnings);
  }

  static PolicySnapshot planned(
      String id,
      Status status,
      Map<String, List<Candidate>> candidates,
      Plan.Solved plan,
      List<String> warnings) {
    Map<String, Map<String, Double>> shares = new LinkedHashMap<>();
    candidates.forEach(
        (task, all) -> {
          Map<String, Double> ofTask = new LinkedHashMap<>();
          all.forEach(c -> ofTask.put(c.id(), plan.policy().share(task, c.id())));
          shares.put(task, ofTask);
        });
    List<ConstraintState> states =
        plan.constraints().stream()
            .<ConstraintState>map(
                state ->
                    new State(
                        state.constraint().name(),
                        state.constraint().text(),
                        state.constraint().bound(),
                        state.value(),
                        state.holds(),
                        state.shadowPrice()))
            .toList();
    return new PolicySnapshot(
        id, status, new Policy(shares), plan.utility(), plan.expected(), states, warnings);
  }

  static PolicySnapshot fallback(String id, Policy policy, List<String> warnings) {
    return new PolicySnapshot(
        id, Status.FALLBACK, policy, Double.NaN, Map.of(), List.of(), warnings);
  }

  @Override
  public Set<String> tasks() {
    return policy.shares().keySet();
  }

  @Override
  public Map<String, Double> shares(String taskId) {
    if (!tasks().contains(taskId)) {
      throw new IllegalArgumentException(
          "'" + taskId + "' is no bound task of " + processDefinitionId + ", which has " + tasks());
    }
    return policy.of(taskId);
  }
}
