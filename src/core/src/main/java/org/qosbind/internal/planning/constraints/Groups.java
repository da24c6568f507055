package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.PolicyMixture.Component;
import org.qosbind.internal.policy.Objection;

/** Tasks that share one draw of a candidate within an instance. */
public final class Groups {
  /** Groups beyond this many combinations count as independent draws. */
  private static final int MOST_COMPONENTS = 256;

  private Groups() {}

  /** The policy as one component for each way that its groups can be drawn. */
  static PolicyMixture draws(CompiledProblem compiled, List<Mix> policy) {
    List<Component> components = List.of(new Component(1, policy));
    for (List<String> tasks : compiled.problem.goals().rules().groups().values()) {
      int count = policy.get(compiled.index(tasks.get(0))).candidates().length;
      if (count > 1
          && components.size() * count <= MOST_COMPONENTS
          && agree(compiled, tasks, policy)) {
        components =
            components.stream().flatMap(from -> draw(compiled, tasks, from).stream()).toList();
      }
    }
    return new PolicyMixture(components);
  }

  /** Splits a component by the candidate that one group draws, at the shares of its first task. */
  public static List<Component> draw(CompiledProblem compiled, List<String> tasks, Component from) {
    List<Component> drawn = new ArrayList<>();
    for (Map.Entry<String, Double> share :
        shares(compiled, tasks.get(0), from.policy()).entrySet()) {
      List<Mix> pinned = new ArrayList<>(from.policy());
      for (String task : tasks) {
        for (int j : from.policy().get(compiled.index(task)).candidates()) {
          if (compiled.task(task).candidates().get(j).id().equals(share.getKey())) {
            pinned.set(compiled.index(task), Mix.only(j));
          }
        }
      }
      drawn.add(new Component(from.share() * share.getValue(), pinned));
    }
    return drawn;
  }

  /** Whether the tasks have equal shares. Midway through a search they may not, and draw apart. */
  private static boolean agree(CompiledProblem compiled, List<String> tasks, List<Mix> policy) {
    Map<String, Double> first = shares(compiled, tasks.get(0), policy);
    return tasks.stream()
        .flatMap(task -> shares(compiled, task, policy).entrySet().stream())
        .allMatch(e -> Math.abs(e.getValue() - first.getOrDefault(e.getKey(), 0.0)) < 1e-6);
  }

  private static Map<String, Double> shares(
      CompiledProblem compiled, String task, List<Mix> policy) {
    Mix mix = policy.get(compiled.index(task));
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int k = 0; k < mix.candidates().length; k++) {
      shares.put(compiled.task(task).candidates().get(mix.candidates()[k]).id(), mix.shares()[k]);
    }
    return shares;
  }

  static List<Objection> objections(CompiledProblem compiled) {
    List<Objection> found = new ArrayList<>();
    for (var group : compiled.problem.goals().rules().groups().entrySet()) {
      List<String> tasks = group.getValue();
      Set<String> common = new HashSet<>(compiled.task(tasks.get(0)).candidateIds());
      tasks.forEach(task -> common.retainAll(compiled.task(task).candidateIds()));
      if (common.isEmpty()) {
        String reason =
            "the tasks of the group '%s' ('%s') have no candidate id in common."
                .formatted(group.getKey(), String.join("', '", tasks));
        found.add(new Objection(Objection.Subject.TASK, tasks.get(0), reason));
      }
    }
    return found;
  }
}
