package org.qosbind.internal.runtime.meter;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.runtime.feedback.Extra;
import org.qosbind.internal.runtime.feedback.Rounds;
import org.qosbind.internal.runtime.meter.InstanceRecord.Field;
import org.qosbind.internal.runtime.realised.Part;

/**
 * Measures an instance's calls within one transaction: their bill, their queues and their repeats.
 */
final class AttemptMeter {
  private static final Attribute TIME = Attribute.RESPONSE_TIME;

  private final MeterBasis basis;
  private final RecordChanges record;
  private final Stopwatch stopwatch;
  private final Measurements out;

  /** By task, the round of its last call here. */
  private final Map<String, Integer> rounds = new HashMap<>();

  /**
   * What this transaction has spent by attribute, and for each task how much when it last failed.
   */
  private final Map<Attribute, Double> spent = new HashMap<>();

  private final Map<String, Map<Attribute, Double>> spentAtFailure = new HashMap<>();

  /** The task whose failure in an earlier transaction this one repeats, if any. */
  @Nullable String repeated;

  AttemptMeter(MeterBasis basis, RecordChanges record, Stopwatch stopwatch, Measurements out) {
    this.basis = basis;
    this.record = record;
    this.stopwatch = stopwatch;
    this.out = out;
  }

  void add(Attempted attempt) {
    String task = attempt.task();
    double began = (double) attempt.endedAt() - attempt.millis();
    int round = round(attempt);
    rounds.put(task, round);
    if (attempt.failover()) {
      out.count(task, Rounds.failed(round, -1));
    } else if (round > 1) {
      out.count(task, Rounds.began(round));
      pause(attempt, began);
    } else if (attempt.external()) {
      double queued = Math.max(0, began - record.all.get(Field.STEP_BEGAN, task));
      out.spent(TIME, Part.Kind.QUEUE, task, queued);
      sampleTime(new Extra(Extra.Kind.QUEUE, task), queued);
    }
    Part.Kind kind = attempt.failed() ? Part.Kind.REPEATS : Part.Kind.CALLS;
    addValue(TIME, kind, task, attempt.countedMillis());
    Qos values = basis.values(task, attempt.candidate());
    if (!attempt.failed() && !attempt.call().verdict().equals(Verdict.ANSWER)) {
      record.add(
          Field.SPARED, "", Math.max(0, values.get(TIME.name()) - attempt.countedMillis()), true);
    }
    for (Attribute attribute : basis.attributes) {
      if (!attempt.failed() || isBilled(attribute)) {
        addValue(
            attribute,
            kind,
            task,
            attempt.call().reported().getOrDefault(attribute.name(), values.get(attribute.name())));
      }
    }
    noteOutcome(attempt, round);
  }

  private static boolean isBilled(Attribute attribute) {
    return attribute.aggregation() == Aggregation.SUM && !attribute.higherIsBetter();
  }

  /** Adds a value of a call or a step to the instance's; NaN adds nothing. */
  void addValue(Attribute attribute, Part.Kind kind, String element, double value) {
    if (Double.isNaN(value)) {
      return;
    }
    InstanceRecord more = new InstanceRecord();
    Totals.add(more, basis, attribute, element, value);
    record.add(more, true);
    if (isBilled(attribute) || attribute.equals(TIME)) {
      out.spent(attribute, kind, element, value);
      spent.merge(attribute, value, Double::sum);
    }
  }

  private int round(Attempted attempt) {
    if (attempt.failover()) {
      return rounds.getOrDefault(attempt.task(), 1);
    }
    int byCandidates = basis.failsOver(attempt.task()) ? 1 : attempt.failedBefore();
    int byRecord = (int) record.all.orZero(Field.FAILED_ROUND, attempt.task());
    return attempt.failedBefore() == 0 ? 1 : 1 + Math.max(byCandidates, byRecord);
  }

  private void pause(Attempted attempt, double began) {
    String task = attempt.task();
    double pause = Math.max(0, time(began) - record.all.get(Field.FAILED_AT, task));
    sampleTime(new Extra(Extra.Kind.PAUSE, task), pause);
    if (attempt.external()) {
      out.spent(TIME, Part.Kind.REPEATS, task, basis.clock == ProcessClock.CALLS ? 0 : pause);
      return;
    }
    Map<Attribute, Double> before = spentAtFailure.get(task);
    repeated = before == null ? task : repeated;
    for (Attribute attribute : basis.attributes) {
      if (isBilled(attribute)) {
        double earlier = before == null ? 0 : before.getOrDefault(attribute, 0.0);
        out.sample(
            Extra.redone(attribute.name(), task), spent.getOrDefault(attribute, 0.0) - earlier);
      }
    }
  }

  private void noteOutcome(Attempted attempt, int round) {
    String task = attempt.task();
    boolean open = record.all.orZero(Field.UNANSWERED, task) > 0;
    boolean repeats = round > 1 || attempt.failover();
    if (attempt.failed()) {
      out.count(task, Rounds.failed(round, 1));
      spentAtFailure.put(task, Map.copyOf(spent));
      record.add(Field.FAILED_AT, task, time((double) attempt.endedAt()), true);
      record.add(Field.FAILED_ROUND, task, round, true);
      record.add(Field.UNANSWERED, task, repeats && open ? 0 : 1, attempt.external());
    } else if (repeats) {
      record.remove(Field.FAILED_ROUND, task);
      record.add(Field.UNANSWERED, task, open ? -1 : 0, attempt.external());
    }
  }

  private double time(double at) {
    return basis.clock == ProcessClock.WALL ? stopwatch.wall(at) : stopwatch.work(at);
  }

  private void sampleTime(Extra extra, double millis) {
    if (basis.timesSteps) {
      out.sample(extra, millis);
    }
  }
}
