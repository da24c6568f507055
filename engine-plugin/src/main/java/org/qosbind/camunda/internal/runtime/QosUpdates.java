package org.qosbind.camunda.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;

/**
 * The values that users set through the API. They exist nowhere else, so they are never evicted;
 * there is at most one entry for each candidate. Thread-safe.
 */
final class QosUpdates {
  private final Map<CandidateKey, Qos> values = new ConcurrentHashMap<>();

  void put(CandidateKey key, Qos changes) {
    values.merge(key, changes, (before, after) -> before.with(after.asMap()));
  }

  /** The model's problem, with these values in place of the declared ones. */
  Problem applyTo(String tenant, ProcessModel model) {
    Problem declared = model.problem();
    if (values.isEmpty()) {
      return declared;
    }
    Set<String> known =
        declared.goals().attributes().stream().map(Attribute::name).collect(Collectors.toSet());
    return declared.mapTasks(
        task -> task.map(c -> updated(c, CandidateKey.of(tenant, model, task.id(), c), known)));
  }

  private Candidate updated(Candidate candidate, CandidateKey key, Set<String> known) {
    Qos update = values.get(key);
    if (update == null) {
      return candidate;
    }
    // Another process that shares the candidate may define attributes that this one does not.
    Map<String, Double> changes = new HashMap<>(update.asMap());
    changes.keySet().retainAll(known);
    return candidate.withQos(candidate.qos().with(changes));
  }
}
