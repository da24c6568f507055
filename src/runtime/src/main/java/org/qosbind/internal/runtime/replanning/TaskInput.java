package org.qosbind.internal.runtime.replanning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.planning.PlanningInput;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.provider.ProviderRecord;
import org.qosbind.internal.runtime.support.Digest;
import org.qosbind.internal.runtime.task.BoundTask;

/** One task's part of a planning input. It is read only from what all nodes share. */
record TaskInput(Task task, Set<Place> ejected, Map<Place, Qos> measured) {

  static TaskInput of(
      Task declared, BoundTask bound, Goals goals, boolean measure, boolean timesFailures) {
    Set<Place> ejected = new HashSet<>();
    Map<Place, Qos> measured = new HashMap<>();
    Set<String> known =
        goals.attributes().stream().map(Attribute::name).collect(Collectors.toSet());
    boolean spreads = measure && needsSpreads(goals);
    List<Candidate> candidates = new ArrayList<>();
    Set<String> drained = new HashSet<>();
    for (BoundTask.Slot slot : bound.slots().values()) {
      Candidate candidate = slot.candidate();
      ProviderRecord record = bound.record(slot);
      if (record.drained()) {
        drained.add(candidate.id());
      }
      if (record.ejection().ejected()) {
        ejected.add(Place.of(declared, candidate));
      }
      if (!record.updates().isEmpty() || !record.estimates().isEmpty()) {
        Map<String, Double> settled = measure ? bound.measured(slot) : Map.of();
        // Availability settles first, and says nothing of what the time may yet turn out to be.
        if (settled.containsKey(
            (goals.uses(Attribute.RESPONSE_TIME) ? Attribute.RESPONSE_TIME : Attribute.AVAILABILITY)
                .name())) {
          measured.put(Place.of(declared, candidate), bound.stated(slot));
        }
        Map<String, Double> values = new HashMap<>(bound.stated(slot).with(settled).asMap());
        // Another process that shares the provider may define attributes that this one does not.
        values
            .keySet()
            .removeIf(
                name ->
                    !known.contains(name) && !(timesFailures && name.equals(Retries.FAILURE_TIME)));
        candidate = candidate.withQos(Qos.of(values));
        if (spreads) {
          double mean = candidate.qos().get(Attribute.RESPONSE_TIME.name());
          candidate = candidate.withSpread(bound.spread(slot, mean));
        }
      }
      candidates.add(candidate);
    }
    Task task =
        PlanningInput.without(
            new Task(declared.id(), candidates, declared.retries()), c -> drained.contains(c.id()));
    return new TaskInput(task, ejected, measured);
  }

  static boolean needsSpreads(Goals goals) {
    return goals.constraints().stream()
        .anyMatch(
            c ->
                c.scope() instanceof Scope.Percent
                    && c.attribute().equals(Attribute.RESPONSE_TIME));
  }

  String fingerprint() {
    Digest digest =
        new Digest().add(task.id()).add(task.retries().any() ? task.retries().toString() : "");
    for (Candidate candidate : task.candidates()) {
      Place place = Place.of(task, candidate);
      digest.add(candidate.id()).add(candidate.minShare()).add(candidate.maxShare());
      candidate.qos().asMap().forEach((name, value) -> digest.add(name).add(value));
      if (!candidate.spread().equals(Spread.NONE)) {
        candidate.spread().factors().forEach(digest::add);
        candidate.spread().probabilities().forEach(digest::add);
      }
      digest.add(ejected.contains(place) + " " + measured.get(place));
    }
    return digest.finish();
  }
}
