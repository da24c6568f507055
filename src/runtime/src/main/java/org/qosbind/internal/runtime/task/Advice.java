package org.qosbind.internal.runtime.task;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.estimate.ChangeDetector;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.provider.Tally;

/** What a task's calls show that its policy cannot mend, each with what to do about it. */
public final class Advice {
  private static final int FEWEST_CALLS = 20;
  private static final double LOW_AVAILABILITY = 0.95;

  /** Far more is at least this many times the peers' rate, and this much more in all. */
  private static final double FAR_MORE = 3;

  private static final double LEAST_DIFFERENCE = 0.1;

  private Advice() {}

  /** Each by a key that stays the same while its figures change. */
  public static Map<String, String> on(BoundTask task, Goals goals) {
    Map<String, String> advice = new LinkedHashMap<>();
    for (BoundTask.Slot slot : task.slots().values()) {
      Provider provider = task.pool.find(slot.provider());
      if (provider != null) {
        String label = task.label(slot.candidate().id());
        declines(task, slot).ifPresent(text -> advice.put(label + " declines", label + text));
        failures(task, slot, goals).ifPresent(text -> advice.put(label + " fails", label + text));
        double limit = provider.throttler.limit(task.now());
        if (Double.isFinite(limit)) {
          advice.put(
              label + " throttles",
              label
                  + " throttles calls, so it gets at most %s a second. If you know its limit, state it as capacity=."
                      .formatted(Numbers.rounded(limit, 3)));
        }
        if (goals.uses(Attribute.RESPONSE_TIME)
            && !goals.perInstance()
            && provider.load.hasLastingQueue(task.now())) {
          advice.put(
              label + " queues",
              label
                  + " gets slower with its load. This node picks by the open calls and keeps the constraints, so the realised shares differ from the policy's.");
        }
      }
    }
    return advice;
  }

  private static Optional<String> declines(BoundTask task, BoundTask.Slot slot) {
    Tally own = task.record(slot).tally();
    if (own.calls() < FEWEST_CALLS || own.declined() < LEAST_DIFFERENCE * own.calls()) {
      return Optional.empty();
    }
    List<Tally> peers =
        task.slots().values().stream()
            .filter(other -> !other.equals(slot))
            .map(other -> task.record(other).tally())
            .toList();
    double calls = peers.stream().mapToDouble(Tally::calls).sum();
    double declined = peers.stream().mapToDouble(Tally::declined).sum();
    double rate = own.declined() / own.calls();
    double pooled = (own.declined() + declined) / (own.calls() + calls);
    double deviance =
        ChangeDetector.deviance(
                new double[] {declined, calls - declined}, new double[] {pooled, 1 - pooled})
            + ChangeDetector.deviance(
                new double[] {own.declined(), own.calls() - own.declined()},
                new double[] {pooled, 1 - pooled});
    // Peers without calls give nothing to compare with, but hardly any process declines all.
    boolean farMore =
        (calls < FEWEST_CALLS && rate > LOW_AVAILABILITY && declined < 1)
            || (rate > Math.max(FAR_MORE * declined / calls, declined / calls + LEAST_DIFFERENCE)
                && ChangeDetector.DEFAULT.isShift(deviance, 1));
    return Optional.of(
            " ends %s of its calls in a business error or a rejection, %s. If these are its faults, name their codes in qos.failsOn."
                .formatted(
                    percent(rate),
                    calls < 1
                        ? "and the others have had no calls"
                        : "and the others " + percent(declined / calls)))
        .filter(text -> farMore);
  }

  private static Optional<String> failures(BoundTask task, BoundTask.Slot slot, Goals goals) {
    Tally tally = task.record(slot).tally();
    double availability = task.measured(slot).getOrDefault(Attribute.AVAILABILITY.name(), 1.0);
    boolean unnoticed =
        availability < LOW_AVAILABILITY
            && tally.calls() >= FEWEST_CALLS
            && tally.repeated() < tally.failed() / 4
            && !goals.uses(Attribute.AVAILABILITY);
    return Optional.of(
            " fails %s of its calls, and nothing repeats them. Set qos.failover=true or retries on the task, or put availability in the goals (qos.weight.availability, or a constraint)."
                .formatted(percent(1 - availability)))
        .filter(text -> unnoticed);
  }

  private static String percent(double share) {
    return Math.round(100 * share) + "%";
  }
}
