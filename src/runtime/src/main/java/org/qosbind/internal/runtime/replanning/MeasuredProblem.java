package org.qosbind.internal.runtime.replanning;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.planning.Appraisal;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Timing;
import org.qosbind.internal.runtime.feedback.Lessons;

/**
 * States a model's problem with what its instances have shown: frequencies, the times of steps and
 * queues, retries and corrections. It composes again only if one of them has moved. Not
 * thread-safe.
 */
final class MeasuredProblem {
  /** A promise about single instances is hopeless if fewer than so many could keep it. */
  private static final double HARDLY_ANY = 0.05;

  private final ProcessModel model;
  private List<Object> basis = List.of();
  private Problem composed;
  private Map<String, String> hopeless = Map.of();

  record Reading(Problem problem, Adjustments adjustments) {}

  MeasuredProblem(ProcessModel model) {
    this.model = model;
    composed = model.problem();
  }

  Reading read(Map<String, Double> frequencies, Lessons lessons) {
    Goals goals = model.goals();
    boolean spreads = TaskInput.needsSpreads(goals);
    Map<String, Timing> times = byElement(lessons.times(spreads));
    Map<String, Timing> unavoidable = byElement(lessons.unavoidable(spreads));
    Map<String, Qos> calls = lessons.calls();
    List<Object> next = List.of(frequencies, times, unavoidable, calls);
    if (!next.equals(basis)) {
      composed = model.problem(frequencies, times, calls);
      hopeless =
          unavoidable.isEmpty()
              ? Map.of()
              : hopeless(model.problem(frequencies, unavoidable), unavoidable);
      basis = next;
    }
    Problem problem =
        composed.mapTasks(task -> task.withRetries(lessons.retries(task, goals.attributes())));
    // By the paper's reading a plan is about calls alone, and instances have nothing to add to it.
    boolean byPaper =
        model.clock() == ProcessClock.CALLS
            && model.overlapsAll()
            && problem.tasks().stream().noneMatch(task -> task.retries().any());
    Adjustments adjustments =
        byPaper ? Adjustments.NONE : Adjustments.of(goals.constraints(), lessons, hopeless);
    return new Reading(adjustments.applyTo(problem), adjustments);
  }

  /** A steered call has its steps in the plan, so only the rest of its time counts. */
  private Map<String, Timing> byElement(Map<String, Timing> measured) {
    Map<String, Timing> times = new TreeMap<>(measured);
    times.keySet().removeIf(name -> name.endsWith(SteeredCall.SEPARATOR));
    model
        .steered()
        .keySet()
        .forEach(
            path ->
                times.compute(path, (name, whole) -> measured.get(path + SteeredCall.SEPARATOR)));
    return times;
  }

  /** The bounds on time that would not hold if calls took none. */
  private static Map<String, String> hopeless(Problem others, Map<String, Timing> times) {
    Map<String, Double> none = Map.of(Attribute.RESPONSE_TIME.name(), 0.0);
    Problem instant =
        others.mapTasks(
            task -> task.withRetries(Retries.NONE).map(c -> c.withQos(c.qos().with(none))));
    Map<String, Map<String, Double>> any = new HashMap<>();
    others.tasks().forEach(task -> any.put(task.id(), Map.of(task.candidateIds().get(0), 1.0)));
    Map<String, String> hopeless = new HashMap<>();
    for (Constraint constraint : others.goals().constraints()) {
      if (constraint.attribute().equals(Attribute.RESPONSE_TIME) && constraint.upper()) {
        Constraint least =
            constraint.withScope(
                constraint.perInstance() ? new Scope.Percent(HARDLY_ANY) : Scope.MEAN);
        ConstraintState state =
            Appraisal.of(instant.withConstraints(List.of(least)), new Policy(any))
                .constraints()
                .get(0);
        if (!state.holds()) {
          hopeless.put(constraint.name(), warning(constraint, state.value(), times));
        }
      }
    }
    return hopeless;
  }

  private static String warning(Constraint constraint, double millis, Map<String, Timing> times) {
    var longest =
        Collections.max(
            times.entrySet(), Comparator.comparingDouble(time -> time.getValue().millis()));
    return "qos.constraint.%s (%s) cannot hold: an instance takes %s ms without its calls, of which the longest part is %s with %s ms. Faster candidates cannot make up for that, so the policy does not pay for them."
        .formatted(
            constraint.name(),
            constraint.text(),
            Numbers.rounded(millis, 3),
            longest.getKey().isEmpty()
                ? "the engine and its job queue"
                : "at " + Text.quote(longest.getKey()),
            Numbers.rounded(longest.getValue().millis(), 3));
  }
}
