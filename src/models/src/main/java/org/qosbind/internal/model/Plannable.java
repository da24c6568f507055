package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.evaluation.Formulas.View;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.Frequency;
import org.qosbind.internal.model.bpmn.StrippedProcess;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.problem.Timing;

/**
 * A process's problem, and what it takes to state it anew with counted frequencies.
 *
 * @param stripped null where there is nothing to count
 * @param calls the values of the call activities whose processes have been planned
 * @param alone the same process without those that it steers; null if it steers none
 */
record Plannable(
    Problem declared,
    List<Frequency> frequencies,
    @Nullable StrippedProcess stripped,
    Stopwatch stopwatch,
    Map<String, Qos> calls,
    @Nullable Plannable alone) {

  Plannable withGoals(Goals goals) {
    return new Plannable(declared.withGoals(goals), frequencies, stripped, stopwatch, calls, alone);
  }

  Plannable withCalls(Map<String, Qos> values) {
    return new Plannable(declared, frequencies, stripped, stopwatch, Map.copyOf(values), alone);
  }

  Plannable waitingIn(Set<String> callActivities) {
    return new Plannable(
        declared, frequencies, stripped, stopwatch.waitingIn(callActivities), calls, alone);
  }

  Plannable steeredBy(Plannable caller) {
    return new Plannable(declared, frequencies, stripped, stopwatch, calls, caller);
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

  /** Falls back on the declared frequencies where the counted ones could not be planned with. */
  Problem problem(Map<String, Double> settled, Map<String, Timing> times) {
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
            node instanceof Node.Fixed step
                ? new Node.Fixed(step.element(), calls.getOrDefault(step.element(), step.qos()))
                : node);
    return new Problem(new Composition(nodes), declared.tasks(), declared.goals());
  }
}
