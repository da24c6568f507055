package org.qosbind.internal.runtime.replanning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.routing.BoundTask;
import org.qosbind.internal.runtime.support.Digest;

/**
 * Reads a definition's situation from the stored records, and compares situations. A task that has
 * not changed stays the same object, which spares the planner its work on it. Not thread-safe.
 */
final class InputReader {
  private static final int MOST_REASONS = 4;

  /** A task as it was when its roster had seen so many changes. */
  private record Reading(long changes, TaskInput part, String fingerprint) {}

  private final Map<String, Reading> readings = new LinkedHashMap<>();

  /** Only the composition may differ between calls; another blueprint needs another instance. */
  PlanningInput read(Problem stated, Map<String, BoundTask> tasks, boolean measure) {
    Problem declared = CapacityRules.apply(stated, tasks, measure);
    Set<Place> ejected = new HashSet<>();
    Map<Place, Qos> measured = new HashMap<>();
    List<Task> current = new ArrayList<>();
    for (Task task : declared.tasks()) {
      BoundTask bound = Objects.requireNonNull(tasks.get(task.id()));
      long changes = bound.pool.changes();
      Reading reading = readings.get(task.id());
      if (reading == null || reading.changes != changes) {
        TaskInput part = TaskInput.of(task, bound, declared.goals(), measure);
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
    return new PlanningInput(
        new Problem(declared.composition(), current, declared.goals()), ejected, measured);
  }

  /** The same on all nodes that are in the situation that was read last. */
  String fingerprint(Problem declared, double explorationShare) {
    Digest digest = new Digest().add(explorationShare).add(declared.goals().toString());
    declared.composition().nodes().forEach(node -> digest.add(node.toString()));
    readings.values().forEach(reading -> digest.add(reading.fingerprint));
    return digest.finish();
  }

  /** What changed, for people. */
  static String difference(PlanningInput before, PlanningInput now, Map<String, BoundTask> tasks) {
    List<String> reasons = new ArrayList<>();
    now.ejected().stream()
        .filter(place -> !before.ejected().contains(place))
        .forEach(place -> reasons.add(name(place) + " was ejected"));
    before.ejected().stream()
        .filter(place -> !now.ejected().contains(place))
        .forEach(place -> reasons.add(name(place) + " was restored"));
    Map<String, Task> earlier = new HashMap<>();
    before.problem().tasks().forEach(task -> earlier.put(task.id(), task));
    for (Task task : now.problem().tasks()) {
      Task old = earlier.getOrDefault(task.id(), task);
      if (old.equals(task)) {
        continue;
      }
      Map<String, Candidate> byId = new HashMap<>();
      old.candidates().forEach(candidate -> byId.put(candidate.id(), candidate));
      for (Candidate candidate : task.candidates()) {
        Candidate was = byId.getOrDefault(candidate.id(), candidate);
        BoundTask bound = Objects.requireNonNull(tasks.get(task.id()));
        List<ProviderRecord.Note> notes =
            bound.record(Objects.requireNonNull(bound.slots().get(candidate.id()))).notes();
        if ((was.maxShare() == 0) != (candidate.maxShare() == 0) && !notes.isEmpty()) {
          reasons.add(
              name(Place.of(task, candidate))
                  + (candidate.maxShare() == 0 ? " was drained" : " was restored")
                  + by(notes));
        }
        if (!was.qos().equals(candidate.qos())) {
          describe(bound, candidate, was.qos(), now.problem().goals(), reasons);
        } else if (!was.spread().equals(candidate.spread())) {
          reasons.add("the measured spread of " + name(Place.of(task, candidate)) + " changed");
        }
      }
    }
    if (!before.problem().composition().equals(now.problem().composition())) {
      reasons.add("counted branch or loop frequencies changed");
    }
    if (CapacityRules.differ(before.problem(), now.problem())) {
      reasons.add("the demand for a capacity changed");
    }
    var cases = now.problem().goals().rules().eligibility();
    if (!before.problem().goals().rules().eligibility().equals(cases)) {
      reasons.add("candidates are eligible more or less often");
    }
    if (reasons.isEmpty()
        && !before.problem().goals().constraints().equals(now.problem().goals().constraints())) {
      reasons.add("a budget was paced by what is left of it");
    }
    if (reasons.isEmpty() && !before.measured().equals(now.measured())) {
      reasons.add("other candidates are worth exploring");
    }
    int more = reasons.size() - MOST_REASONS;
    return more > 0
        ? String.join("; ", reasons.subList(0, MOST_REASONS)) + "; and " + more + " more"
        : String.join("; ", reasons);
  }

  private static void describe(
      BoundTask task, Candidate now, Qos was, Goals goals, List<String> reasons) {
    BoundTask.Slot slot = Objects.requireNonNull(task.slots().get(now.id()));
    for (String attribute :
        goals.attributes().stream().filter(goals::uses).map(Attribute::name).toList()) {
      double value = now.qos().get(attribute);
      if (Double.compare(value, was.get(attribute)) != 0) {
        String source = "declared";
        if (task.measured(slot).containsKey(attribute)) {
          source = "measured";
        } else if (Double.compare(value, slot.candidate().qos().get(attribute)) != 0) {
          source = "set through the API" + by(task.record(slot).notes());
        }
        reasons.add(
            "%s of %s went from %s to %s (%s)"
                .formatted(
                    attribute,
                    name(new Place(task.id, now.id())),
                    number(was.get(attribute)),
                    number(value),
                    source));
      }
    }
  }

  private static String by(List<ProviderRecord.Note> notes) {
    String user = notes.isEmpty() ? "" : notes.get(notes.size() - 1).user();
    return user.isEmpty() ? "" : " by " + Text.quote(user);
  }

  private static String name(Place place) {
    return Text.quote(place.candidate()) + " in task " + Text.quote(place.task());
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "unknown" : Numbers.rounded(value, 5);
  }
}
