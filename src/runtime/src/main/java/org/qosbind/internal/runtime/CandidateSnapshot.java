package org.qosbind.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.model.text.Endpoints;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.task.BoundTask;

/** A candidate at one moment; the public {@code CandidateState} describes each part. */
public record CandidateSnapshot(
    String id,
    String endpoint,
    double realisedShare,
    boolean drained,
    long calls,
    long failures,
    long excessCalls,
    boolean ejected,
    Map<String, Double> declared,
    Map<String, Double> current) {

  static CandidateSnapshot of(
      BoundTask task, BoundTask.Slot slot, Map<String, Double> realised, boolean measure) {
    Provider provider = task.pool.find(slot.provider());
    Map<String, Double> measured = new HashMap<>(measure ? task.measured(slot) : Map.of());
    measured.remove(Retries.FAILURE_TIME);
    return new CandidateSnapshot(
        slot.candidate().id(),
        Endpoints.masked(slot.candidate().endpoint()),
        realised.isEmpty() ? Double.NaN : realised.getOrDefault(slot.candidate().id(), 0.0),
        task.record(slot).drained(),
        provider == null ? 0 : provider.calls(),
        provider == null ? 0 : provider.failures(),
        task.pool.capacity.excess(slot.provider()),
        task.isEjected(slot),
        slot.candidate().qos().asMap(),
        task.stated(slot).with(measured).asMap());
  }

  public CandidateSnapshot withoutEndpoint() {
    return new CandidateSnapshot(
        id, "", realisedShare, drained, calls, failures, excessCalls, ejected, declared, current);
  }
}
