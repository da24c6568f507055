package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.policy.Objection;
import org.qosbind.internal.problem.Task;

/** Tasks that share one draw of a candidate within an instance. */
final class Groups {
  /** Groups beyond this many combinations count as independent draws. */
  private static final int MOST_TICKETS = 256;

  private Groups() {}

  /** The policy as one ticket for each way that its groups can be drawn. */
  static PolicyMixture draws(CompiledProblem space, List<Mix> policy) {
    List<PolicyMixture.Ticket> tickets = List.of(new PolicyMixture.Ticket(1, policy));
    for (List<String> tasks : space.problem.goals().rules().groups().values()) {
      Mix first = policy.get(space.index(tasks.get(0)));
      int count = first.candidates().length;
      if (count > 1 && tickets.size() * count <= MOST_TICKETS && agree(space, tasks, policy)) {
        List<PolicyMixture.Ticket> drawn = new ArrayList<>();
        for (PolicyMixture.Ticket ticket : tickets) {
          for (int k = 0; k < count; k++) {
            String id = space.task(tasks.get(0)).candidates().get(first.candidates()[k]).id();
            List<Mix> pinned = new ArrayList<>(ticket.policy());
            for (String task : tasks) {
              int position = position(space.task(task), id);
              pinned.set(
                  space.index(task),
                  position < 0 ? policy.get(space.index(task)) : Mix.only(position));
            }
            drawn.add(new PolicyMixture.Ticket(ticket.share() * first.shares()[k], pinned));
          }
        }
        tickets = drawn;
      }
    }
    return new PolicyMixture(tickets);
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
    Map<String, Double> shares = new HashMap<>();
    for (int k = 0; k < mix.candidates().length; k++) {
      shares.put(space.task(task).candidates().get(mix.candidates()[k]).id(), mix.shares()[k]);
    }
    return shares;
  }

  private static int position(Task task, String id) {
    return IntStream.range(0, task.candidates().size())
        .filter(j -> task.candidates().get(j).id().equals(id))
        .findFirst()
        .orElse(-1);
  }

  static List<Objection> objections(CompiledProblem space) {
    List<Objection> found = new ArrayList<>();
    space
        .problem
        .goals()
        .rules()
        .groups()
        .forEach(
            (name, tasks) -> {
              if (space.task(tasks.get(0)).candidates().stream()
                  .noneMatch(
                      c ->
                          tasks.stream()
                              .allMatch(task -> position(space.task(task), c.id()) >= 0))) {
                String reason =
                    "the tasks of the group '%s' ('%s') have no candidate id in common."
                        .formatted(name, String.join("', '", tasks));
                found.add(new Objection(Objection.Subject.TASK, tasks.get(0), reason));
              }
            });
    return found;
  }
}
