package org.qosbind.camunda.internal.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.estimate.Situation;
import org.qosbind.internal.estimate.Situation.Place;
import org.qosbind.internal.model.Text;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;

/** Reads a definition's situation from the stored records, and compares situations. */
final class Situations {
  private static final int MOST_REASONS = 4;

  private Situations() {}

  /** Uses only what all nodes share, so that they all arrive at the same. */
  static Situation of(Problem declared, Map<String, BoundTask> tasks, boolean measure) {
    Set<Place> ejected = new HashSet<>();
    Map<Place, Qos> measured = new HashMap<>();
    Set<String> known =
        declared.goals().attributes().stream().map(Attribute::name).collect(Collectors.toSet());
    boolean spreads = measure && needsSpreads(declared.goals());
    List<Task> current = new ArrayList<>();
    for (Task task : declared.tasks()) {
      BoundTask bound = Objects.requireNonNull(tasks.get(task.id()));
      List<Candidate> candidates = new ArrayList<>();
      for (BoundTask.Slot slot : bound.slots().values()) {
        Candidate candidate = slot.candidate();
        ProviderRecord record = bound.record(slot);
        if (record.ejection().ejected()) {
          ejected.add(Place.of(task, candidate));
        }
        if (!record.updates().isEmpty() || !record.estimates().isEmpty()) {
          Map<String, Double> settled = measure ? bound.measured(slot) : Map.of();
          if (settled.containsKey(Attribute.RESPONSE_TIME.name())
              || settled.containsKey(Attribute.AVAILABILITY.name())) {
            measured.put(Place.of(task, candidate), bound.stated(slot));
          }
          Map<String, Double> values = new HashMap<>(bound.stated(slot).with(settled).asMap());
          // Another process that shares the provider may define attributes that this one does not.
          values.keySet().retainAll(known);
          candidate = candidate.withQos(Qos.of(values));
          if (spreads) {
            double mean = candidate.qos().get(Attribute.RESPONSE_TIME.name());
            candidate = candidate.withSpread(bound.spread(slot, mean));
          }
        }
        candidates.add(candidate);
      }
      current.add(new Task(task.id(), candidates));
    }
    return new Situation(
        new Problem(declared.composition(), current, declared.goals()), ejected, measured);
  }

  private static boolean needsSpreads(Goals goals) {
    return goals.constraints().stream()
        .anyMatch(
            c ->
                c.scope() instanceof Scope.Percent
                    && c.attribute().equals(Attribute.RESPONSE_TIME));
  }

  static String fingerprint(Situation situation, double explorationShare) {
    Problem problem = situation.problem();
    Digest digest = new Digest().add(explorationShare).add(problem.goals().toString());
    problem.composition().nodes().forEach(node -> digest.add(node.toString()));
    for (Task task : problem.tasks()) {
      digest.add(task.id());
      for (Candidate candidate : task.candidates()) {
        Place place = Place.of(task, candidate);
        digest.add(candidate.id()).add(candidate.minShare()).add(candidate.maxShare());
        candidate.qos().asMap().forEach((name, value) -> digest.add(name).add(value));
        if (!candidate.spread().equals(Spread.NONE)) {
          candidate.spread().factors().forEach(digest::add);
          candidate.spread().probabilities().forEach(digest::add);
        }
        digest.add(situation.ejected().contains(place) + " " + situation.measured().get(place));
      }
    }
    return digest.finish();
  }

  /** What changed, for people. */
  static String difference(Situation before, Situation now, Map<String, BoundTask> tasks) {
    List<String> reasons = new ArrayList<>();
    now.ejected().stream()
        .filter(place -> !before.ejected().contains(place))
        .forEach(place -> reasons.add(name(place) + " was ejected"));
    before.ejected().stream()
        .filter(place -> !now.ejected().contains(place))
        .forEach(place -> reasons.add(name(place) + " was restored"));
    Map<Place, Candidate> earlier = new HashMap<>();
    for (Task task : before.problem().tasks()) {
      task.candidates().forEach(c -> earlier.put(Place.of(task, c), c));
    }
    for (Task task : now.problem().tasks()) {
      for (Candidate candidate : task.candidates()) {
        Candidate was = earlier.getOrDefault(Place.of(task, candidate), candidate);
        BoundTask bound = Objects.requireNonNull(tasks.get(task.id()));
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
          source = "set through the API";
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

  private static String name(Place place) {
    return Text.quote(place.candidate()) + " in task " + Text.quote(place.task());
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "unknown" : Numbers.rounded(value, 5);
  }
}
