package org.qosbind.internal.runtime.replanning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.qosbind.internal.planning.Hosts;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.Bindings;

/**
 * The plan without an ejected candidate may spend its slack elsewhere, so that no instance could
 * probe it within {@code always} and it would never return. This finds bindings that leave it room.
 */
final class ProbeHosts {
  private static final int MOST_SOLVES = 8;

  private ProbeHosts() {}

  static Map<Place, Map<String, String>> find(
      PlanningInput input,
      PolicyRecord policy,
      Substitutes judge,
      Function<Problem, Plan.Solved> planner) {
    Map<Place, Map<String, String>> found = new LinkedHashMap<>();
    if (input.ejected().isEmpty()) {
      return found;
    }
    Problem usable = input.usable();
    Hosts hosts = new Hosts(usable, planner);
    int solves = 0;
    for (Task task : usable.tasks()) {
      List<String> open =
          task.candidates().stream().filter(c -> c.maxShare() > 0).map(Candidate::id).toList();
      for (Candidate candidate : task.candidates()) {
        Place place = Place.of(task, candidate);
        if (input.ejected().contains(place)
            && policy.bindings().stream()
                .allMatch(
                    b -> judge.breach(Bindings.calls(b.choice()), task.id(), candidate.id()) > 0)
            && solves++ < MOST_SOLVES) {
          // The probe may well fail, and its substitute has to keep the promise too.
          hosts
              .find(place)
              .filter(host -> judge.best(Bindings.calls(host), task.id(), open).breach() == 0)
              .ifPresent(host -> found.put(place, host));
        }
      }
    }
    return found;
  }
}
