package org.qosbind.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Each instance draws one component, and then picks each call by that component's policy. */
public record PolicyMixture(List<Component> components) {

  /** A policy and the share of the instances that follow it. */
  public record Component(double share, List<Mix> policy) {
    public boolean isBinding() {
      return policy.stream().allMatch(mix -> mix.candidates().length == 1);
    }
  }

  public static PolicyMixture of(List<Mix> policy) {
    return new PolicyMixture(List.of(new Component(1, policy)));
  }

  /** The policy by the positions of the problem's tasks and candidates. */
  public static PolicyMixture of(Problem problem, Policy policy) {
    List<Component> components = new ArrayList<>();
    for (Policy.Binding binding : policy.bindings()) {
      List<Mix> mixes =
          mixes(problem, task -> Map.of(binding.choice().getOrDefault(task, ""), 1.0));
      components.add(new Component(binding.share(), mixes));
    }
    return components.isEmpty() ? of(mixes(problem, policy::of)) : new PolicyMixture(components);
  }

  private static List<Mix> mixes(Problem problem, Function<String, Map<String, Double>> shares) {
    List<Mix> mixes = new ArrayList<>();
    for (Task task : problem.tasks()) {
      Map<String, Double> given = shares.apply(task.id());
      mixes.add(
          Mix.of(
              task.candidateIds().stream()
                  .mapToDouble(id -> given.getOrDefault(id, 0.0))
                  .toArray()));
    }
    return mixes;
  }

  /** Each task's shares over all instances. */
  public List<Mix> marginals() {
    List<Mix> first = components.get(0).policy();
    if (components.size() == 1) {
      return first;
    }
    List<Mix> marginals = new ArrayList<>();
    for (int task = 0; task < first.size(); task++) {
      int size = 0;
      for (Component component : components) {
        for (int candidate : component.policy().get(task).candidates()) {
          size = Math.max(size, candidate + 1);
        }
      }
      double[] shares = new double[size];
      for (Component component : components) {
        component.policy().get(task).addTo(shares, component.share());
      }
      marginals.add(Mix.of(shares));
    }
    return marginals;
  }

  public double mean(ToDoubleFunction<List<Mix>> ofPolicy) {
    double mean = 0;
    for (Component component : components) {
      mean += component.share() * ofPolicy.applyAsDouble(component.policy());
    }
    return mean;
  }
}
