package org.qosbind.internal.runtime.meter;

import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.feedback.Extra;
import org.qosbind.internal.runtime.meter.InstanceRecord.Field;
import org.qosbind.internal.runtime.realised.Part;

/**
 * Measures an instance's steps within one transaction: tasks, waits and the processes that it
 * calls.
 */
public final class StepMeter {
  private static final Attribute TIME = Attribute.RESPONSE_TIME;

  private final @Nullable MeterBasis basis;
  private final String prefix;
  private final @Nullable AttemptMeter attempts;
  private final RecordChanges record;
  private final Stopwatch stopwatch;
  private final Measurements out;

  /** Whether all branches waited until this transaction. */
  private final boolean waited;

  private final Clock clock;

  /** What began in this transaction and has not ended, with the time. */
  private final Map<Step, Long> open = new HashMap<>();

  private final Set<String> atWorkers = new HashSet<>();
  private final Set<String> backFromWorkers = new HashSet<>();

  /** By call activity, the instance that it called and that has just ended. */
  private final Map<String, StepMeter> called = new HashMap<>();

  /** The milliseconds of this transaction that calls and steps account for. */
  double explained;

  private boolean anyStep;

  StepMeter(
      @Nullable MeterBasis basis,
      String prefix,
      @Nullable AttemptMeter attempts,
      RecordChanges record,
      Stopwatch stopwatch,
      Measurements out,
      boolean waited,
      Clock clock) {
    this.basis = basis;
    this.prefix = prefix;
    this.attempts = attempts;
    this.record = record;
    this.stopwatch = stopwatch;
    this.out = out;
    this.waited = waited;
    this.clock = clock;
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

  public void entered(Step own) {
    Step step = own.within(prefix);
    long now = clock.millis();
    // After an event-based gateway, or at a boundary, an event starts only once its wait is over.
    boolean waitedFor = step.kind() == Step.Kind.WAIT && waited && !anyStep;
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
      for (Attribute attribute : basis.summed) {
        if (attribute.aggregation() != Aggregation.AVERAGE) {
          attempts.addValue(attribute, Part.Kind.STEP, step, fixed.get(attribute.name()));
        }
      }
    }
  }

  public void left(Step own) {
    Step step = own.within(prefix);
    long now = clock.millis();
    String id = step.id();
    anyStep = true;
    atWorkers.remove(id);
    Long since = open.remove(step);
    StepMeter child = called.remove(id);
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
  public void returned(String callActivity, StepMeter child) {
    if (child.record.all.isWhole()) {
      called.put(prefix + callActivity, child);
    }
  }

  /**
   * After a rollback the called instance still holds its values, or else passes on what it spent.
   */
  private void addCalled(String step, @Nullable StepMeter child) {
    if (child != null) {
      record.add(child.record.all.failures(), false);
    }
    if (basis == null) {
      if (child != null) {
        record.add(child.record.all.spending(), false);
      }
      return;
    }
    InstanceRecord values = new InstanceRecord();
    for (Attribute attribute : basis.summed) {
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

  /** The transaction is about to end. */
  void close(long now) {
    backFromWorkers.forEach(id -> record.remove(Field.STEP_BEGAN, id));
    // No worker sees a task before the commit.
    atWorkers.forEach(id -> record.add(Field.STEP_BEGAN, id, (double) now, false));
    open.forEach(
        (step, since) -> explained += step.kind() == Step.Kind.CALL ? (double) (now - since) : 0);
  }
}
