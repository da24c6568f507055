package org.qosbind.internal.model;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.evaluation.Formulas.View;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.model.annotation.Quantities;
import org.qosbind.internal.model.bpmn.CallValues;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.Frequency;
import org.qosbind.internal.model.bpmn.StrippedProcess;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.problem.Timing;

/**
 * A process's problem, and what it takes to state it anew with counted frequencies.
 *
 * @param calls the values of the call activities whose processes have been planned
 * @param parts by path, the steered processes that have constraints, each as one run
 * @param alone the same process without those that it steers; null if it steers none
 */
record Plannable(
    Problem declared,
    List<Frequency> frequencies,
    Stopwatch stopwatch,
    Map<String, CallValues> calls,
    Map<String, Plannable> parts,
    @Nullable Plannable alone) {

  Plannable withGoals(Goals goals) {
    return new Plannable(declared.withGoals(goals), frequencies, stopwatch, calls, parts, alone);
  }

  /** Composes the process anew if the calls throw other events than before. */
  Plannable withCalls(Map<String, CallValues> values) {
    Map<String, Plannable> changed = eachPart(part -> part.withCalls(values));
    StrippedProcess process = stopwatch.outlines().process();
    if (process != null && !raised(values).equals(raised(calls))) {
      StrippedProcess raising = process.raising(raised(values));
      Composed composed = raising.compose(Map.of());
      if (composed.errors().isEmpty()) {
        Problem problem = new Problem(composed.composition(), declared.tasks(), declared.goals());
        return new Plannable(
            problem,
            composed.frequencies(),
            stopwatch.of(raising),
            Map.copyOf(values),
            changed,
            alone);
      }
    }
    return new Plannable(declared, frequencies, stopwatch, Map.copyOf(values), changed, alone);
  }

  /** With the measured means of one attribute other than the time. Empty if none is usable. */
  Optional<Plannable> measured(List<CallSite> sites, Attribute attribute, Map<String, Qos> means) {
    if (means.isEmpty() || attribute.equals(Attribute.RESPONSE_TIME)) {
      return Optional.empty();
    }
    Map<String, CallValues> values = new HashMap<>(calls);
    for (CallSite site : sites) {
      double mean = means.getOrDefault(site.id(), Qos.NONE).get(attribute.name());
      if (!Double.isNaN(mean) && Quantities.isInRange(attribute, mean)) {
        CallValues planned =
            calls.getOrDefault(
                site.id(), CallValues.of(requireNonNullElse(site.stated(), Qos.NONE)));
        values.put(site.id(), planned.withQos(planned.qos().with(Map.of(attribute.name(), mean))));
      }
    }
    return values.equals(calls) ? Optional.empty() : Optional.of(withCalls(values));
  }

  private static Map<String, Map<CallValues.Thrown, Double>> raised(Map<String, CallValues> calls) {
    Map<String, Map<CallValues.Thrown, Double>> raised = new HashMap<>();
    calls.forEach((call, values) -> raised.put(call, values.thrown()));
    raised.values().removeIf(Map::isEmpty);
    return raised;
  }

  /** How often each error and escalation leaves one run of the process, on average. */
  Map<CallValues.Thrown, Double> escaping() {
    StrippedProcess process = stopwatch.outlines().process();
    return process == null ? Map.of() : process.escaping();
  }

  Plannable waitingIn(Set<String> callActivities) {
    return new Plannable(
        declared,
        frequencies,
        stopwatch.waitingIn(callActivities),
        calls,
        eachPart(part -> part.waitingIn(callActivities)),
        alone);
  }

  Plannable steeredBy(Plannable caller) {
    return new Plannable(declared, frequencies, stopwatch, calls, parts, caller);
  }

  /** Adds the parts' constraints to its own. */
  Plannable withParts(Map<String, Plannable> named) {
    List<Constraint> all = new ArrayList<>(declared.goals().constraints());
    named.values().forEach(part -> all.addAll(part.declared.goals().constraints()));
    return new Plannable(
        declared.withConstraints(all), frequencies, stopwatch, calls, Map.copyOf(named), alone);
  }

  private Map<String, Plannable> eachPart(UnaryOperator<Plannable> change) {
    Map<String, Plannable> changed = new HashMap<>(parts);
    changed.replaceAll((name, part) -> change.apply(part));
    return changed;
  }

  /** The declared problem where all branches overlap and no call is repeated. */
  Problem idealised() {
    return on(declared.composition()).mapTasks(task -> new Task(task.id(), task.candidates()));
  }

  /** The steps in parallel branches that cannot overlap. */
  List<String> addingUp() {
    return stopwatch.addingUp(declared.composition(), calls);
  }

  Problem problem() {
    return problem(Map.of(), Map.of());
  }

  Problem problem(Map<String, Double> settled, Map<String, Timing> times) {
    if (parts.isEmpty()) {
      return withoutParts(settled, times);
    }
    Map<String, Composition> runs = new HashMap<>();
    parts.forEach(
        (path, part) -> {
          // What a called instance takes besides its steps is filed under its call activity.
          Map<String, Timing> own = new HashMap<>(times);
          own.compute("", (rest, whole) -> times.get(path));
          runs.put(path, part.problem(settled, own).composition());
        });
    Goals goals = declared.goals();
    List<Constraint> own = goals.constraints().stream().filter(c -> c.part().isEmpty()).toList();
    Composition whole =
        withGoals(goals.withConstraints(own)).withoutParts(settled, times).composition();
    return new Problem(
        new Composition(whole.nodes(), whole.timed(), runs), declared.tasks(), goals);
  }

  /** Falls back on the declared frequencies where the counted ones could not be planned with. */
  private Problem withoutParts(Map<String, Double> settled, Map<String, Timing> times) {
    StrippedProcess stripped = frequencies.isEmpty() ? null : stopwatch.outlines().process();
    Map<String, Double> usable = new HashMap<>(settled);
    usable.values().removeIf(value -> !(value >= 0 && value <= Integer.MAX_VALUE));
    usable.remove("");
    if (stripped != null && !usable.isEmpty()) {
      Composed composed = stripped.compose(usable);
      Problem counted = on(composed.composition());
      if (composed.errors().isEmpty()
          && Objections.of(stopwatch.timed(counted, usable, calls, Map.of())).isEmpty()) {
        return stopwatch.timed(counted, usable, calls, times);
      }
    }
    return stopwatch.timed(on(declared.composition()), Map.of(), calls, times);
  }

  /**
   * The attributes to which the process adds something under every policy, each with the least that
   * it adds. Objections depend on whether a step adds anything, not on how much, so these values
   * reveal a caller's objections before this process is planned.
   */
  Qos leastValues() {
    CompiledProblem compiled = new CompiledProblem(problem());
    Map<String, Double> least = new HashMap<>();
    for (Attribute attribute : declared.goals().attributes()) {
      Values values = compiled.values(attribute);
      if (values.complete()) {
        Formula mean = compiled.quantity(attribute, View.MEAN).formula();
        double nearestToZero =
            Math.max(mean.evaluate(values.lowest()), Math.min(0, mean.evaluate(values.highest())));
        if (nearestToZero != 0) {
          least.put(attribute.name(), attribute.aggregation().natural(nearestToZero));
        }
      }
    }
    least.values().removeIf(value -> !Double.isFinite(value));
    return Qos.of(least);
  }

  private Problem on(Composition composition) {
    List<Node> nodes = new ArrayList<>(composition.nodes());
    nodes.replaceAll(
        node ->
            node instanceof Node.Fixed step && calls.containsKey(step.element())
                ? requireNonNull(calls.get(step.element())).step(step.element())
                : node);
    return new Problem(new Composition(nodes), declared.tasks(), declared.goals());
  }
}
