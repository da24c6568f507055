package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.formula.PolicyMixture.Ticket;
import org.qosbind.internal.policy.Objection;

/** Tasks that share one draw of a candidate within an instance. */
public final class Groups {
  /** Groups beyond this many combinations count as independent draws. */
  private static final int MOST_TICKETS = 256;

  private Groups() {}

  /** The policy as one ticket for each way that its groups can be drawn. */
  static PolicyMixture draws(CompiledProblem space, List<Mix> policy) {
    List<Ticket> tickets = List.of(new Ticket(1, policy));
    for (List<String> tasks : space.problem.goals().rules().groups().values()) {
      int count = policy.get(space.index(tasks.get(0))).candidates().length;
      if (count > 1 && tickets.size() * count <= MOST_TICKETS && agree(space, tasks, policy)) {
        tickets = tickets.stream().flatMap(from -> draw(space, tasks, from).stream()).toList();
      }
    }
    return new PolicyMixture(tickets);
  }

  /** Splits a ticket by the candidate that one group draws, at the shares of its first task. */
  public static List<Ticket> draw(CompiledProblem space, List<String> tasks, Ticket from) {
    List<Ticket> drawn = new ArrayList<>();
    for (Map.Entry<String, Double> share : shares(space, tasks.get(0), from.policy()).entrySet()) {
      List<Mix> pinned = new ArrayList<>(from.policy());
      for (String task : tasks) {
        for (int j : from.policy().get(space.index(task)).candidates()) {
          if (space.task(task).candidates().get(j).id().equals(share.getKey())) {
            pinned.set(space.index(task), Mix.only(j));
          }
        }
      }
      drawn.add(new Ticket(from.share() * share.getValue(), pinned));
    }
    return drawn;
  }

  /** Searches also ask about policies that break a group; those are taken task by task. */
  private static boolean agree(CompiledProblem space, List<String> tasks, List<Mix> policy) {
    Map<String, Double> first = shares(space, tasks.get(0), policy);
    return tasks.stream()
        .flatMap(task -> shares(space, task, policy).entrySet().stream())
        .allMatch(
            share -> Math.abs(share.getValue() - first.getOrDefault(share.getKey(), 0.0)) < 1e-6);
  }

  private static Map<String, Double> shares(CompiledProblem space, String task, List<Mix> policy) {
    Mix mix = policy.get(space.index(task));
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int k = 0; k < mix.candidates().length; k++) {
      shares.put(space.task(task).candidates().get(mix.candidates()[k]).id(), mix.shares()[k]);
    }
    return shares;
  }

  static List<Objection> objections(CompiledProblem space) {
    List<Objection> found = new ArrayList<>();
    for (var group : space.problem.goals().rules().groups().entrySet()) {
      List<String> tasks = group.getValue();
      Set<String> common = new HashSet<>(space.task(tasks.get(0)).candidateIds());
      tasks.forEach(task -> common.retainAll(space.task(task).candidateIds()));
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
