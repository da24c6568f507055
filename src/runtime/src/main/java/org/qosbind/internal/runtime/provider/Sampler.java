package org.qosbind.internal.runtime.provider;

import org.qosbind.internal.estimate.Batch;
import org.qosbind.internal.estimate.Holdback;
import org.qosbind.internal.estimate.Measure;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.store.WriteBehind;

/** Turns a provider's calls into samples, and buffers each when it is due. Not thread-safe. */
final class Sampler {
  private static final String TIME = Attribute.RESPONSE_TIME.name();
  private static final String AVAILABILITY = Attribute.AVAILABILITY.name();

  /** What each round with calls leaves of the counts behind {@link #ownPart}. */
  private static final double KEPT = 0.9;

  private static final double LEAST_PART = 0.05;

  private final WriteBehind<ProviderRecord, Samples> buffer;
  private final boolean listed;
  private final Holdback holdback = new Holdback();
  private Qos stated = Qos.NONE;
  private ProviderRecord lastRecord = ProviderRecord.NONE;
  private double ownCalls;
  private double allCalls;

  Sampler(WriteBehind<ProviderRecord, Samples> buffer, boolean listed) {
    this.buffer = buffer;
    this.listed = listed;
  }

  /** The values that were stated for the provider at its latest call. */
  Qos stated() {
    return stated;
  }

  /** This node's part of the provider's latest calls. */
  double ownPart() {
    return Math.max(LEAST_PART, Math.min(1, (ownCalls + 1) / (allCalls + 1)));
  }

  void onNewRecord(ProviderRecord record) {
    // Samples from before an update or a reset must not move the estimate that starts with it.
    if (!record.updates().equals(lastRecord.updates())
        || !record.estimates().keySet().containsAll(lastRecord.estimates().keySet())) {
      holdback.clear();
    }
    if (ownCalls > 0 && record.calls() > lastRecord.calls()) {
      allCalls += record.calls() - lastRecord.calls();
    }
    lastRecord = record;
  }

  /** Counts a call, and takes the amounts that it reports. */
  void count(Observation call, Qos statedNow) {
    if (listed && !statedNow.equals(stated)) {
      holdback.clear();
    }
    stated = statedNow;
    buffer.add(batch -> batch.count(call));
    call.reported()
        .forEach(
            (attribute, value) -> {
              if (Measure.of(attribute) == Measure.AMOUNT) {
                add(attribute, value);
              }
            });
  }

  /** Notes a failure, which counts once an answer has shown that it was no outage. */
  void failed(long startedAt) {
    holdback.failed(startedAt);
  }

  /** Takes an answer, and so many of the failures before it. */
  void answered(long startedAt, int failures, long now) {
    for (int i = 0; i < failures; i++) {
      addOrHoldBack(AVAILABILITY, 0, holdback.takeFailure(startedAt), now);
    }
    addOrHoldBack(AVAILABILITY, 1, startedAt, now);
  }

  void timed(long startedAt, double millis, long now) {
    addOrHoldBack(TIME, millis, startedAt, now);
  }

  /** An outage's first failures fall between answers, and would be all that is known later. */
  void onEjection() {
    holdback.drop(AVAILABILITY);
  }

  /**
   * Buffers the samples that have waited long enough. Once a round.
   *
   * @param started how many calls the provider has been sent, ever
   */
  void release(long now, long started) {
    holdback.release(
        now,
        started,
        buffer.document.get().estimate(TIME, stated, listed).shiftedAt(),
        (attribute, due) -> buffer.add(batch -> batch.add(attribute, due)));
    if (!buffer.isEmpty()) {
      ownCalls = KEPT * ownCalls + buffer.read(stored -> 0L, (sum, batch) -> sum + batch.calls);
      allCalls *= KEPT;
    }
  }

  /** Failures and quick answers arrive first, so a slow provider's wait for the slower answers. */
  private void addOrHoldBack(String attribute, double value, long startedAt, long now) {
    double usual = buffer.document.get().usual(TIME, stated, listed);
    if (!holdback.holds(attribute, value, startedAt, usual, now)) {
      add(attribute, value);
    }
  }

  private void add(String attribute, double value) {
    buffer.add(batch -> batch.add(attribute, Batch.of(Measure.of(attribute).sample(value))));
  }
}
