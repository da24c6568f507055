package org.qosbind.internal.runtime.replanning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.budget.Paces;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * Reads a definition's planning input from the stored documents. A task that has not changed stays
 * the same object, which spares the planner its work on it. Not thread-safe.
 */
final class InputReader {
  /** A task as it was when its pool had seen so many changes. */
  private record Reading(long changes, TaskInput part, String fingerprint) {}

  private final Map<String, BoundTask> tasks;
  private final boolean measure;

  /** Whether a failed call counts with its own time even where nothing follows it. */
  private final boolean realTime;

  private final Map<String, Reading> readings = new LinkedHashMap<>();

  InputReader(Map<String, BoundTask> tasks, boolean measure, boolean realTime) {
    this.realTime = realTime;
    this.tasks = tasks;
    this.measure = measure;
  }

  /** The problem's candidates and attributes must be the same in every call. */
  PlanRequest read(Problem stated, Paces paces, Adjustments adjustments) {
    Problem declared = CapacityRules.apply(stated, tasks, measure);
    Set<Place> ejected = new HashSet<>();
    Map<Place, Qos> measured = new HashMap<>();
    List<Task> current = new ArrayList<>();
    for (Task task : declared.tasks()) {
      BoundTask bound = Objects.requireNonNull(tasks.get(task.id()));
      long changes = bound.pool.changes();
      Reading reading = readings.get(task.id());
      if (reading == null
          || reading.changes != changes
          || !reading.part.task().retries().equals(task.retries())) {
        TaskInput part =
            TaskInput.of(
                task,
                bound,
                declared.goals(),
                measure,
                (realTime && declared.goals().uses(Attribute.RESPONSE_TIME))
                    || task.retries().any());
        reading =
            reading != null && reading.part.equals(part)
                ? new Reading(changes, reading.part, reading.fingerprint)
                : new Reading(changes, part, part.fingerprint());
        readings.put(task.id(), reading);
      }
      current.add(reading.part.task());
      ejected.addAll(reading.part.ejected());
      measured.putAll(reading.part.measured());
    }
    Problem problem = new Problem(declared.composition(), current, declared.goals());
    List<String> fingerprints = readings.values().stream().map(Reading::fingerprint).toList();
    return new PlanRequest(
        new PlanningInput(problem, ejected, measured), paces, adjustments, fingerprints);
  }
}
