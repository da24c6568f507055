package org.qosbind.internal.runtime.meter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.feedback.Forecast;

/** What a definition's instances are measured by under one policy. Immutable and thread-safe. */
public final class MeterBasis {
  /** Starts the names of its forecasts in a record, which a migration takes to another version. */
  final String version;

  final ProcessClock clock;
  final Composition composition;

  /** As stated, without budgets. */
  final List<Constraint> constraints;

  /** Those that an instance adds up from its calls and steps. */
  final List<Attribute> attributes;

  /** Those, and the time where no stopwatch shows it. */
  final List<Attribute> summed;

  final Map<String, Forecast> forecasts;
  final Map<String, Double> expected;
  final Map<String, Qos> fixed = new HashMap<>();

  /** Whether anything needs more of an instance than single transactions show. */
  public final boolean followsInstances;

  /** Whether the plan needs the times of steps and queues. */
  final boolean timesSteps;

  /** How long an instance's calls take together with the slowest candidates. */
  final double slowestCalls;

  private final Map<String, Task> tasks = new HashMap<>();

  /** The problem gives today's values, and the model the constraints. */
  public MeterBasis(
      String definitionId,
      ProcessModel model,
      Problem problem,
      Map<String, Forecast> forecasts,
      Map<String, Double> expected) {
    Goals goals = model.goals();
    version = Integer.toString(definitionId.hashCode() >>> 1, Character.MAX_RADIX) + " ";
    this.forecasts = forecasts;
    this.expected = expected;
    clock = model.clock();
    composition = problem.composition();
    constraints =
        goals.constraints().stream().filter(c -> !(c.scope() instanceof Scope.Total)).toList();
    attributes =
        goals.attributes().stream()
            .filter(a -> !a.measurable() && (goals.uses(a) || a.equals(Attribute.COST)))
            .toList();
    summed =
        clock == ProcessClock.CALLS
            ? Stream.concat(attributes.stream(), Stream.of(Attribute.RESPONSE_TIME)).toList()
            : attributes;
    timesSteps = clock != ProcessClock.CALLS && goals.uses(Attribute.RESPONSE_TIME);
    followsInstances = !constraints.isEmpty() || timesSteps;
    for (Node node : composition.nodes()) {
      if (node instanceof Node.Fixed step) {
        fixed.put(step.element(), step.qos());
      }
    }
    Map<String, Double> visits = composition.visits();
    double slowest = 0;
    for (Task task : problem.tasks()) {
      tasks.put(task.id(), task);
      slowest +=
          visits.getOrDefault(task.id(), 0.0)
              * task.candidates().stream()
                  .mapToDouble(c -> c.qos().get(Attribute.RESPONSE_TIME.name()))
                  .filter(Double::isFinite)
                  .max()
                  .orElse(0);
    }
    slowestCalls = slowest;
  }

  Qos values(String task, String candidate) {
    Task known = tasks.get(task);
    for (Candidate each : known == null ? List.<Candidate>of() : known.candidates()) {
      if (each.id().equals(candidate)) {
        return each.qos();
      }
    }
    return Qos.NONE;
  }

  boolean failsOver(String task) {
    Task known = tasks.get(task);
    return known != null && known.retries().failover();
  }

  /** Whether the attribute's total depends on which element each value comes from. */
  boolean needsElements(Attribute attribute) {
    return attribute.aggregation() == Aggregation.CRITICAL_PATH
        && (clock == ProcessClock.CALLS || !attribute.equals(Attribute.RESPONSE_TIME))
        && composition.of(attribute).hasParallelParts();
  }
}
