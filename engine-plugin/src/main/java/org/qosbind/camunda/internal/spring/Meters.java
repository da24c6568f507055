package org.qosbind.camunda.internal.spring;

import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.CandidateSnapshot;
import org.qosbind.internal.runtime.DefinitionRegistry;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.PolicySnapshot;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.Events;
import org.qosbind.internal.runtime.policy.PolicyRecord;

/** Turns a node's events into meters. No tag names a version, so deployments add no series. */
final class Meters implements Events.Listener {
  /** Gauges read every definition, which is too much work for each round. */
  static final int ROUNDS_BETWEEN_READINGS = 4;

  private record TaskId(String definition, String task) {}

  /** A policy's realised figures take work to compute, so each reading asks for it once. */
  private record Reading(LoadedDefinition definition, PolicySnapshot policy) {
    int version() {
      return definition.source().version();
    }
  }

  private final Series series;
  private final DefinitionRegistry definitions;
  private final Map<TaskId, Drift> drifts = new ConcurrentHashMap<>();
  private long rounds;

  Meters(Series series, DefinitionRegistry definitions) {
    this.definitions = definitions;
    this.series = series;
  }

  @Override
  public void picked(
      DefinitionSource source, long policyVersion, String taskId, String candidateId) {
    series.count("qosbind.picks", tags(source, taskId, candidateId));
    drift(source, taskId).add(policyVersion, candidateId);
  }

  @Override
  public void observed(DefinitionSource source, String taskId, String candidate, Observation call) {
    Tags tags = tags(source, taskId, candidate);
    double millis = call.reported().getOrDefault("responseTime", call.millis());
    if (call.failed()) {
      series.count("qosbind.failures", tags);
    } else if (!Double.isNaN(millis)) {
      series.time("qosbind.latency", tags, Math.round(millis * 1e6));
    }
  }

  @Override
  public void replanned(DefinitionSource source) {
    series.count("qosbind.replans", tags(source));
  }

  @Override
  public void solved(long nanos) {
    series.time("qosbind.solve", Tags.empty(), nanos);
  }

  @Override
  public void synced() {
    if (rounds++ % ROUNDS_BETWEEN_READINGS != 0) {
      return;
    }
    Set<Tags> existing = new HashSet<>(Set.of(Tags.empty()));
    Set<String> ids = new HashSet<>();
    Map<Tags, Reading> newest = new HashMap<>();
    for (LoadedDefinition each : definitions.planned()) {
      DefinitionSource source = each.source();
      PolicySnapshot policy = each.policy();
      ids.add(source.id());
      existing.add(tags(source));
      for (String task : policy.tasks().keySet()) {
        policy.shares(task).keySet().forEach(id -> existing.add(tags(source, task, id)));
      }
      newest.merge(
          tags(source), new Reading(each, policy), (a, b) -> a.version() >= b.version() ? a : b);
    }
    drifts.keySet().removeIf(task -> !ids.contains(task.definition()));
    Map<Series.Key, Double> gauges = new LinkedHashMap<>();
    newest.values().forEach(each -> read(each.definition(), each.policy(), gauges));
    // Last, so that these are the gauges that a cap leaves out.
    newest.forEach((tags, each) -> RealisedGauges.read(each.policy().realised(), tags, gauges));
    series.show(gauges, existing);
  }

  private void read(
      LoadedDefinition definition, PolicySnapshot policy, Map<Series.Key, Double> gauges) {
    Tags process = tags(definition.source());
    for (PolicyRecord.Status status : PolicyRecord.Status.values()) {
      Tags tags = process.and("status", status.name().toLowerCase(Locale.ROOT));
      gauges.put(
          new Series.Key("qosbind.policy.status", tags), flag(policy.record().status() == status));
    }
    for (PolicyRecord.State state : policy.record().constraints()) {
      Tags tags = process.and("constraint", state.name());
      gauges.put(new Series.Key("qosbind.constraint.holds", tags), flag(state.holds()));
      gauges.put(new Series.Key("qosbind.constraint.value", tags), state.value());
      gauges.put(new Series.Key("qosbind.constraint.bound", tags), state.bound());
    }
    for (String task : policy.tasks().keySet()) {
      Map<String, Double> shares = policy.shares(task);
      gauges.put(
          new Series.Key("qosbind.drift", process.and("task", task)),
          drift(definition.source(), task).of(policy.record().version(), shares));
      for (CandidateSnapshot candidate : definition.candidates(task)) {
        Tags tags = tags(definition.source(), task, candidate.id());
        gauges.put(new Series.Key("qosbind.share", tags), shares.getOrDefault(candidate.id(), 0.0));
        gauges.put(new Series.Key("qosbind.ejected", tags), flag(candidate.ejected()));
      }
    }
  }

  private Drift drift(DefinitionSource source, String task) {
    return drifts.computeIfAbsent(new TaskId(source.id(), task), id -> new Drift());
  }

  private static double flag(boolean set) {
    return set ? 1 : 0;
  }

  private static Tags tags(DefinitionSource source) {
    return Tags.of("process", source.key(), "tenant", source.tenant());
  }

  private static Tags tags(DefinitionSource source, String task, String candidate) {
    return Tags.of(
        "candidate", candidate, "process", source.key(), "task", task, "tenant", source.tenant());
  }
}
