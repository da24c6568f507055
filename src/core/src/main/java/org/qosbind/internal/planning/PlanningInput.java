package org.qosbind.internal.planning;

import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;

/**
 * Everything that a running process's policy depends on.
 *
 * @param problem with today's values and frequencies
 * @param measured the candidates that calls have measured, each with the values stated for it
 */
public record PlanningInput(Problem problem, Set<Place> ejected, Map<Place, Qos> measured) {

  /** One candidate of one task. */
  public record Place(String task, String candidate) {
    public static Place of(Task task, Candidate candidate) {
      return new Place(task.id(), candidate.id());
    }
  }

  /** The problem in which ejected candidates get nothing, unless their task has no other. */
  public Problem usable() {
    return ejected.isEmpty()
        ? problem
        : problem.mapTasks(task -> without(task, c -> ejected.contains(Place.of(task, c))));
  }

  /** The task in which some candidates get nothing, unless it has no other. */
  public static Task without(Task task, Predicate<Candidate> closed) {
    if (task.candidates().stream().noneMatch(closed)) {
      return task;
    }
    Task rest = task.map(c -> closed.test(c) ? c.withShares(0, 0) : c);
    double room = rest.candidates().stream().mapToDouble(Candidate::maxShare).sum();
    if (room == 0) {
      return task;
    }
    // The remaining maxShares add up to less than 1, so they are raised in proportion.
    return room >= 1
        ? rest
        : rest.map(c -> c.withShares(c.minShare(), Math.min(1, c.maxShare() / room)));
  }
}
