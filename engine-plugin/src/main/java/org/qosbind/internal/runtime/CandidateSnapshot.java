package org.qosbind.internal.runtime;

import java.util.Map;
import org.qosbind.camunda.CandidateState;
import org.qosbind.internal.model.text.Endpoints;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.routing.BoundTask;

/** A candidate as the API shows it. */
record CandidateSnapshot(
    @Override String id,
    @Override String endpoint,
    @Override double realisedShare,
    @Override boolean drained,
    @Override long calls,
    @Override long failures,
    @Override long excessCalls,
    @Override boolean ejected,
    @Override Map<String, Double> declared,
    @Override Map<String, Double> current)
    implements CandidateState {

  static CandidateState of(
      BoundTask task, BoundTask.Slot slot, Map<String, Double> realised, boolean measure) {
    Provider provider = task.pool.find(slot.provider());
    return new CandidateSnapshot(
        slot.candidate().id(),
        Endpoints.masked(slot.candidate().endpoint()),
        realised.isEmpty() ? Double.NaN : realised.getOrDefault(slot.candidate().id(), 0.0),
        task.record(slot).drained(),
        provider == null ? 0 : provider.calls(),
        provider == null ? 0 : provider.failures(),
        task.pool.capacity.excess(slot.provider()),
        provider != null && provider.ejected(),
        slot.candidate().qos().asMap(),
        task.stated(slot).with(measure ? task.measured(slot) : Map.of()).asMap());
  }
}
