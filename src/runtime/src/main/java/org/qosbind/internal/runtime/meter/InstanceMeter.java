package org.qosbind.internal.runtime.meter;

import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.feedback.Extra;
import org.qosbind.internal.runtime.meter.InstanceRecord.Field;
import org.qosbind.internal.runtime.realised.Instance;
import org.qosbind.internal.runtime.realised.Part;

/**
 * Measures one instance within one transaction. An engine tells it of steps and calls, stores what
 * {@link #close} leaves in the record, and ends with {@link #committed} or {@link #rolledBack}. For
 * one thread.
 */
public final class InstanceMeter {
  private static final Attribute TIME = Attribute.RESPONSE_TIME;

  /** What the instance did until this transaction. */
  public enum Before {
    /** All its branches waited. */
    WAITED,
    /** A job of its was queued, which now runs. */
    QUEUED,
    /** It had other work to do, or did not exist. */
    WORKED
  }

  /** Null for a called process without bound tasks, of which only the time is measured. */
  private final @Nullable MeterBasis basis;

  /** Empty unless it is part of a caller's plan; then what starts the paths of its elements. */
  private final String prefix;

  private final @Nullable AttemptMeter attempts;
  private final RecordChanges record;
  private final Stopwatch stopwatch;
  private final Clock clock;
  private final Before before;
  private final Measurements out = new Measurements();

  /** What began in this transaction and has not ended, with the time. */
  private final Map<Step, Long> open = new HashMap<>();

  private final Set<String> atWorkers = new HashSet<>();
  private final Set<String> backFromWorkers = new HashSet<>();

  /** By call activity, the instance that it called and that has just ended. */
  private final Map<String, InstanceMeter> called = new HashMap<>();

  /** The milliseconds of this transaction that calls and steps account for. */
  private double explained;

  private boolean isNew;
  private boolean madeCall;
  private boolean anyStep;

  private boolean gapBooked;
  private long closedAt;
  private long stoppedAt = Long.MAX_VALUE;
  private Instance.@Nullable Ending ending;

  /** Takes over the record, which is all that is stored for the instance. */
  public InstanceMeter(
      @Nullable MeterBasis basis,
      String prefix,
      InstanceRecord stored,
      List<UnsavedRecords.Entry> unsaved,
      Before before,
      Clock clock) {
    this.basis = basis;
    this.prefix = prefix;
    this.clock = clock;
    this.before = before;
    record = new RecordChanges(stored);
    record.takeIn(unsaved, clock.millis());
    stopwatch = new Stopwatch(record, clock.millis(), before == Before.WAITED);
    closedAt = stopwatch.began();
    attempts = basis == null ? null : new AttemptMeter(basis, record, stopwatch, out);
  }

  /** Whether the instance has been measured from its start. */
  public boolean isWhole() {
    return record.all.isWhole();
  }

  /** Whether its own process needs it measured from start to end. */
  public boolean hasGoals() {
    return basis != null && basis.followsInstances && prefix.isEmpty();
  }

  /** The instance starts, unless it already has. */
  public void begin() {
    if (!isWhole()) {
      isNew = true;
      record.add(Field.START, "", (double) stopwatch.began(), false);
      if (basis != null && prefix.isEmpty()) {
        basis.forecasts.forEach(
            (key, forecast) ->
                record.add(Field.PLANNED, basis.version + key, forecast.baseline(), false));
      }
    }
  }

  /** A bound task starts. */
  public void entered(String id, boolean external) {
    String task = prefix + id;
    anyStep = true;
    record.add(Field.ROUTE, "", task.hashCode(), false);
    if (external) {
      atWorkers.add(task);
    }
  }

  /** A bound task at a worker has ended; see {@link Step#copied}. */
  public void leftWorker(String id, boolean copied) {
    String task = prefix + id;
    anyStep = true;
    atWorkers.remove(task);
    if (!copied) {
      backFromWorkers.add(task);
    }
  }

  public void attempted(Attempted attempt) {
    madeCall = true;
    if (attempts != null) {
      attempts.add(attempt);
      // A reported time counts in place of the measured one, as it does in the plan.
      double more = attempt.countedMillis() - attempt.millis();
      stopwatch.reach(stopwatch.work((double) attempt.endedAt()) + more, attempt.endedAt());
      explained += attempt.external() ? 0 : attempt.millis() + Math.min(0, more);
    }
  }

  public void entered(Step own) {
    Step step = own.within(prefix);
    long now = clock.millis();
    // After an event-based gateway, or at a boundary, an event starts only once its wait is over.
    boolean waitedFor = step.kind() == Step.Kind.WAIT && before == Before.WAITED && !anyStep;
    anyStep = true;
    open.put(step, now);
    record.add(Field.STEP_BEGAN, step.id(), (double) now - (waitedFor ? stopwatch.gap : 0), false);
    record.add(Field.STEP_WORK, step.id(), stopwatch.work((double) now), false);
    record.add(Field.ROUTE, "", step.id().hashCode(), false);
    if (step.kind() == Step.Kind.WORK) {
      atWorkers.add(step.id());
    }
    if (step.kind() != Step.Kind.CALL) {
      addFixed(step.id());
    }
  }

  private void addFixed(String step) {
    Qos fixed = basis == null ? null : basis.fixed.get(step);
    if (basis != null && attempts != null && fixed != null) {
      for (Attribute attribute : summed(basis)) {
        if (attribute.aggregation() != Aggregation.AVERAGE) {
          attempts.addValue(attribute, Part.Kind.STEP, step, fixed.get(attribute.name()));
        }
      }
    }
  }

  /** The attributes that calls and steps add up to, as no stopwatch shows them. */
  private static List<Attribute> summed(MeterBasis basis) {
    return basis.clock == ProcessClock.CALLS
        ? Stream.concat(basis.attributes.stream(), Stream.of(TIME)).toList()
        : basis.attributes;
  }

  public void left(Step own) {
    Step step = own.within(prefix);
    long now = clock.millis();
    String id = step.id();
    anyStep = true;
    atWorkers.remove(id);
    Long since = open.remove(step);
    InstanceMeter child = called.remove(id);
    double wall = Math.max(0, (double) now - record.all.get(Field.STEP_BEGAN, id));
    double work =
        switch (step.kind()) {
          case WAIT -> step.fixedMillis();
          case SCOPE -> 0;
          case WORK, CALL -> child != null ? child.stopwatch.work((double) now) : wall;
        };
    if (Double.isFinite(wall)) {
      stopwatch.reach(record.all.orZero(Field.STEP_WORK, id) + work, now);
    }
    explained += since == null || step.kind() == Step.Kind.SCOPE ? 0 : (double) (now - since);
    boolean steered = child != null && child.prefix.equals(id + SteeredCall.SEPARATOR);
    if (child != null && steered) {
      addFixed(id);
      record.add(child.record.all.results(), false);
    } else if (step.kind() == Step.Kind.CALL) {
      addCalled(id, child);
    }
    if (basis != null && basis.clock != ProcessClock.CALLS && !steered) {
      double took =
          basis.clock == ProcessClock.WALL && step.kind() != Step.Kind.SCOPE ? wall : work;
      out.spent(TIME, step.kind() == Step.Kind.WAIT ? Part.Kind.WAIT : Part.Kind.STEP, id, took);
      if (basis.timesSteps && (step.kind() != Step.Kind.WAIT || basis.clock == ProcessClock.WALL)) {
        out.sample(new Extra(Extra.Kind.STEP, id), took);
      }
    }
    if (!step.copied()) {
      record.remove(Field.STEP_BEGAN, id);
      record.remove(Field.STEP_WORK, id);
    }
  }

  /** A called instance has ended, and its call activity is about to. */
  public void returned(String callActivity, InstanceMeter child) {
    if (child.isWhole()) {
      called.put(prefix + callActivity, child);
    }
  }

  /**
   * After a rollback the called instance still holds its values, or else passes on what it spent.
   */
  private void addCalled(String step, @Nullable InstanceMeter child) {
    if (basis == null) {
      if (child != null) {
        record.add(child.record.all.spending(), false);
      }
      return;
    }
    InstanceRecord values = new InstanceRecord();
    for (Attribute attribute : summed(basis)) {
      double planned = basis.fixed.getOrDefault(step, Qos.NONE).get(attribute.name());
      double value = child == null ? planned : child.total(attribute, planned);
      if (!Double.isNaN(value) && attribute.aggregation() != Aggregation.AVERAGE) {
        Totals.add(values, basis, attribute, step, value);
        if (attribute.aggregation() == Aggregation.SUM || attribute.equals(TIME)) {
          out.spent(attribute, Part.Kind.STEP, step, value);
        }
        if (attribute.aggregation() == Aggregation.SUM && child != null && value >= 0) {
          out.sample(Extra.called(attribute.name(), step), value);
        }
      }
    }
    record.add(values, false);
  }

  /** A process without bound tasks knows only what those that it called have spent. */
  private double total(Attribute attribute, double planned) {
    if (basis != null) {
      return attribute.equals(TIME) || basis.attributes.contains(attribute)
          ? Totals.of(record.all, basis, attribute)
          : planned;
    }
    double passedOn =
        attribute.aggregation() == Aggregation.SUM
            ? record.all.get(Field.TOTAL, attribute.name())
            : Double.NaN;
    return Double.isNaN(planned) || passedOn > planned ? passedOn : planned;
  }

  /**
   * The instance ends, or is cancelled. One that is called ends now, and any other with its commit.
   */
  public void ended(boolean cancelled, boolean isCalled) {
    stoppedAt = isCalled ? clock.millis() : Long.MAX_VALUE;
    ending = cancelled ? Instance.Ending.UNFINISHED : Instance.Ending.WELL;
  }

  /**
   * The transaction is about to end. Applies its changes to the part of the record that it owns.
   */
  public void close(InstanceRecord own) {
    long now = clock.millis();
    backFromWorkers.forEach(id -> record.remove(Field.STEP_BEGAN, id));
    // No worker sees a task before the commit.
    atWorkers.forEach(id -> record.add(Field.STEP_BEGAN, id, (double) now, false));
    open.forEach(
        (step, since) -> explained += step.kind() == Step.Kind.CALL ? (double) (now - since) : 0);
    advance(now);
    record.applyTo(own);
  }

  /** Books the time since the last call of this. */
  private void advance(long time) {
    long now = Math.min(time, stoppedAt);
    double engine = Math.max(0, (double) (now - closedAt) - explained);
    double queued = !gapBooked && before == Before.QUEUED ? stopwatch.gap : 0;
    gapBooked = true;
    String repeated = attempts == null ? null : attempts.repeated;
    record.add(Field.ENGINE, "", engine, true);
    record.add(Field.QUEUED, "", repeated == null ? queued : 0, true);
    if (basis != null && basis.clock != ProcessClock.CALLS) {
      out.spent(TIME, Part.Kind.ENGINE, "", engine);
      out.spent(
          TIME,
          repeated == null ? Part.Kind.QUEUE : Part.Kind.REPEATS,
          Objects.requireNonNullElse(repeated, ""),
          queued);
    }
    stopwatch.stop(now);
    explained = 0;
    closedAt = now;
  }

  /** What the transaction has shown. */
  public Measurements committed() {
    out.started = isNew && basis != null && prefix.isEmpty() ? 1 : 0;
    if (ending != null) {
      advance(clock.millis());
      finish(
          ending == Instance.Ending.WELL && record.all.hasUnansweredCalls()
              ? Instance.Ending.FAILED
              : ending);
    }
    return shown();
  }

  /**
   * What the transaction has shown, though its changes are lost. An instance that began in it has
   * failed.
   *
   * @param caller the meter of the instance that called this one in the same transaction, if any
   */
  public Measurements rolledBack(@Nullable InstanceMeter caller) {
    advance(clock.millis());
    if (!isNew) {
      out.countAsRepeats();
    } else if (madeCall) {
      out.started = prefix.isEmpty() ? 1 : 0;
      finish(Instance.Ending.FAILED);
      if (caller != null) {
        caller.lost(this);
      }
    }
    return shown();
  }

  private void lost(InstanceMeter child) {
    madeCall = true;
    if (!child.prefix.isEmpty()) {
      record.add(child.record.all.spending(), true);
    } else if (basis != null && attempts != null && child.basis != null) {
      for (Attribute attribute : basis.attributes) {
        if (attribute.aggregation() == Aggregation.SUM) {
          attempts.addValue(
              attribute,
              Part.Kind.REPEATS,
              "",
              child.record.all.get(Field.TOTAL, attribute.name()));
        }
      }
    }
  }

  /** What the transaction has shown so far. Parts are averaged over whole instances only. */
  public Measurements shown() {
    if (!isWhole()) {
      out.parts.clear();
    }
    return out;
  }

  /**
   * What the instance's record lacks unless this transaction stores it; null if nothing matters.
   */
  public @Nullable InstanceRecord unsaved() {
    return isWhole() && !isNew && madeCall ? record.lasting : null;
  }

  private void finish(Instance.Ending how) {
    if (basis == null || !isWhole()) {
      return;
    }
    String part =
        prefix.isEmpty()
            ? ""
            : prefix.substring(0, prefix.length() - SteeredCall.SEPARATOR.length());
    if (basis.timesSteps && how == Instance.Ending.WELL) {
      sampleOverhead();
    }
    if (!part.isEmpty() && basis.constraints.stream().noneMatch(c -> c.part().equals(part))) {
      return;
    }
    Map<String, Double> values = new HashMap<>();
    summed(basis)
        .forEach(
            attribute -> values.put(attribute.name(), Totals.of(record.all, basis, attribute)));
    if (basis.clock != ProcessClock.CALLS) {
      double now = (double) closedAt;
      values.put(
          TIME.name(),
          Math.max(
              0, basis.clock == ProcessClock.WALL ? stopwatch.wall(now) : stopwatch.work(now)));
    }
    values.put(Attribute.AVAILABILITY.name(), how == Instance.Ending.WELL ? 1.0 : 0.0);
    values.values().removeIf(value -> !Double.isFinite(value));
    Map<String, Double> planned = new HashMap<>();
    basis
        .forecasts
        .keySet()
        .forEach(key -> planned.put(key, record.all.get(Field.PLANNED, basis.version + key)));
    planned.values().removeIf(value -> Double.isNaN(value));
    out.ended.add(
        new Instance(
            (long) record.all.get(Field.START),
            closedAt,
            how,
            values,
            (long) record.all.orZero(Field.ROUTE, ""),
            planned,
            record.all.orZero(Field.SPARED, ""),
            part));
  }

  private void sampleOverhead() {
    double engine = record.all.orZero(Field.ENGINE, "");
    double overhead = engine + record.all.orZero(Field.QUEUED, "");
    if (prefix.isEmpty()) {
      out.sample(Extra.ENGINE, engine);
      out.sample(Extra.OVERHEAD, overhead);
    } else {
      out.sample(new Extra(Extra.Kind.STEP, prefix), overhead);
    }
  }
}
