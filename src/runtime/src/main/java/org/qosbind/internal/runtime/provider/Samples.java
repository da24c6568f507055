package org.qosbind.internal.runtime.provider;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.estimate.Age;
import org.qosbind.internal.estimate.Batch;
import org.qosbind.internal.estimate.Estimate;
import org.qosbind.internal.estimate.Measure;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.WindowSum;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.store.WriteBehind;

/** What this node has seen of a provider, and not stored yet. Not thread-safe. */
final class Samples implements WriteBehind.Batch<Samples> {
  final Map<String, WindowSum> byAttribute = new HashMap<>();
  long calls;
  long failures;
  Tally tally = Tally.NONE;

  void add(String attribute, Batch more) {
    byAttribute.computeIfAbsent(attribute, name -> new WindowSum()).add(more);
  }

  void count(Observation call) {
    calls++;
    failures += call.failed() ? 1 : 0;
    tally = tally.plus(Tally.of(call.verdict()));
  }

  @Override
  public boolean isEmpty() {
    return calls == 0 && byAttribute.isEmpty() && tally.equals(Tally.NONE);
  }

  @Override
  public void addAll(Samples other) {
    calls += other.calls;
    failures += other.failures;
    tally = tally.plus(other.tally);
    other.byAttribute.forEach((attribute, sum) -> add(attribute, sum.total()));
  }

  /** The record's estimates with these samples. */
  Map<String, Estimate> absorbedBy(ProviderRecord record, Qos stated, boolean listed, Age age) {
    Map<String, Estimate> estimates = new HashMap<>(record.estimates());
    byAttribute.forEach(
        (attribute, sum) ->
            estimates.put(
                attribute,
                record
                    .estimate(attribute, stated, listed)
                    .absorb(Measure.of(attribute), sum.total(), stated.get(attribute), age)));
    return estimates;
  }
}
