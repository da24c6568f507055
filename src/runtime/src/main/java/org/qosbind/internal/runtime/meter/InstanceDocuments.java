package org.qosbind.internal.runtime.meter;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.runtime.feedback.Lessons;
import org.qosbind.internal.runtime.meter.InstanceRecord.Field;
import org.qosbind.internal.runtime.realised.Instance;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.realised.RecentInstances;
import org.qosbind.internal.runtime.realised.RunningInstances;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;

/** What all nodes know of one definition's instances, and what is not stored yet. Thread-safe. */
public final class InstanceDocuments {
  /**
   * One document, so that a round writes one row. Stored as JSON, so its components' names are a
   * format.
   */
  public record Stored(RecentInstances recent, Lessons lessons) {
    static final Stored NONE = new Stored(RecentInstances.NONE, Lessons.NONE);
  }

  public final UnsavedRecords unsaved;
  private final WriteBehind<Stored, Measurements> measurements;
  private volatile @Nullable MeterBasis basis;
  private volatile RunningInstances running = RunningInstances.NONE;

  /** Whether an instance has been left waiting here since the last survey. */
  private volatile boolean leftWaiting = true;

  private volatile long surveyedRevision;
  private final AtomicLong surveys = new AtomicLong();

  public InstanceDocuments(String scope) {
    unsaved = new UnsavedRecords(scope);
    measurements =
        new WriteBehind<>(
            new SharedDocument<>(new Store.Address(scope, "instances"), Stored.class, Stored.NONE),
            Measurements::new);
  }

  public SharedDocument<Stored> document() {
    return measurements.document;
  }

  public Stream<SharedDocument<?>> documents() {
    return Stream.of(document(), unsaved.document());
  }

  /** Null while instances are not measured. */
  public @Nullable MeterBasis basis() {
    return basis;
  }

  public void measureBy(@Nullable MeterBasis next) {
    basis = next;
  }

  public void add(Measurements more, boolean leavesWaiting) {
    if (!more.isEmpty()) {
      measurements.add(batch -> batch.addAll(more));
    }
    if (leavesWaiting) {
      leftWaiting = true;
    }
  }

  public Lessons lessons() {
    return document().get().lessons();
  }

  /** Grows whenever {@link #realised} may have changed. */
  public long changes() {
    return document().revision() + surveys.get();
  }

  public RealisedSnapshot realised() {
    MeterBasis now = basis;
    return document().get().recent().snapshot(now == null ? List.of() : now.constraints, running);
  }

  /** Whether running instances may bear on a constraint, so that an engine should look for them. */
  public boolean needsSurvey() {
    MeterBasis now = basis;
    return now != null
        && now.constraints.stream().anyMatch(c -> c.attribute().measurable())
        && (leftWaiting
            || !running.sample().isEmpty()
            || document().revision() != surveyedRevision);
  }

  /** Whether instances that only wait have a time that grows. */
  public boolean countsWaits() {
    MeterBasis now = basis;
    return now != null && now.clock == ProcessClock.WALL;
  }

  /** A running instance that has work to do, or any if {@link #countsWaits}. */
  public record Running(InstanceRecord record, boolean hasIncident) {}

  /** Some running instances, out of so many. */
  public record Survey(List<Running> sample, long total) {}

  /** Replaces what is known of the running instances. */
  public void survey(Supplier<Survey> search, Clock clock) {
    MeterBasis now = basis;
    leftWaiting = false;
    surveyedRevision = document().revision();
    // Read first, so that an instance which ends during the search does not look later than it was.
    long at = clock.millis();
    Survey found = search.get();
    List<Instance> sample = new ArrayList<>();
    for (Running each : found.sample) {
      InstanceRecord record = each.record;
      if (now != null && record.isWhole()) {
        double start = record.get(Field.START);
        double work = record.get(Field.WORK) + ((double) at - record.get(Field.SEEN));
        double time =
            switch (now.clock) {
              case WALL -> (double) at - start;
              case WORK -> work;
              case CALLS -> Totals.of(record, now, Attribute.RESPONSE_TIME);
            };
        Map<String, Double> values =
            Map.of(
                Attribute.RESPONSE_TIME.name(),
                time,
                Attribute.AVAILABILITY.name(),
                each.hasIncident ? 0.0 : 1.0);
        sample.add(
            new Instance((long) start, at, Instance.Ending.UNFINISHED, values, 0, Map.of(), 0, ""));
      }
    }
    running =
        new RunningInstances(
            sample, Math.max(1, (double) found.total / Math.max(1, found.sample.size())));
    surveys.incrementAndGet();
  }

  /** Stores what this node has measured, with the arrival rate per second if that is known. */
  public void flush(Store store, double arrivalRate, long now) {
    unsaved.flush(store);
    MeterBasis by = basis;
    if (by != null) {
      var context =
          new Lessons.Context(
              by.constraints,
              by.forecasts,
              by.expected,
              by.fixed,
              arrivalRate * by.slowestCalls / 1000,
              now);
      measurements.flush(
          store,
          (stored, batch) ->
              new Stored(
                  stored.recent.absorb(batch.started, batch.ended, batch.parts, by.constraints),
                  stored.lessons.absorb(
                      batch.samples, batch.rounds, batch.started, batch.ended, context)));
    }
  }
}
