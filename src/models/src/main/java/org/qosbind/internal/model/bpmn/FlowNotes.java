package org.qosbind.internal.model.bpmn;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Qos;

/**
 * What is known about a process's elements, by element id.
 *
 * @param probabilities each from 0 to 1
 * @param loopCounts each at least 0
 * @param counted what overrides the declared values: for a flow or event, its share of its choice's
 *     decisions; for a multi-instance activity's body, the mean number of instances
 * @param eventCodes the code of each error and escalation of the file, or "" where it has none
 * @param raised by call activity, how often each event leaves its process
 */
public record FlowNotes(
    Set<String> boundTasks,
    Map<String, Qos> fixed,
    Map<String, Double> probabilities,
    Map<String, Integer> loopCounts,
    Map<String, Double> counted,
    Map<String, String> eventCodes,
    Map<String, Map<CallValues.Thrown, Double>> raised) {
  public FlowNotes(
      Set<String> boundTasks,
      Map<String, Qos> fixed,
      Map<String, Double> probabilities,
      Map<String, Integer> loopCounts,
      Map<String, Double> counted,
      Map<String, String> eventCodes) {
    this(boundTasks, fixed, probabilities, loopCounts, counted, eventCodes, Map.of());
  }

  public FlowNotes {
    boundTasks = Set.copyOf(boundTasks);
    fixed = Map.copyOf(fixed);
    probabilities = Map.copyOf(probabilities);
    loopCounts = Map.copyOf(loopCounts);
    counted = Map.copyOf(counted);
    eventCodes = Map.copyOf(eventCodes);
    raised = Map.copyOf(raised);
  }

  /** With only the steps among these elements. */
  public FlowNotes on(Set<String> elements) {
    Set<String> tasks = new HashSet<>(elements);
    tasks.retainAll(boundTasks);
    Map<String, Qos> steps = new HashMap<>();
    elements.forEach(id -> steps.compute(id, (key, none) -> fixed.get(key)));
    return new FlowNotes(tasks, steps, probabilities, loopCounts, counted, eventCodes, raised);
  }

  FlowNotes raising(Map<String, Map<CallValues.Thrown, Double>> events) {
    return new FlowNotes(boundTasks, fixed, probabilities, loopCounts, counted, eventCodes, events);
  }

  /** The part for an element's own call or fixed values. */
  public int step(String element, Parts parts) {
    if (boundTasks.contains(element)) {
      return parts.add(new Node.Call(element));
    }
    Qos values = fixed.get(element);
    return values == null ? Parts.NOTHING : parts.add(new Node.Fixed(element, values));
  }

  /** The counted share of a way that is taken or not, or else the declared one. */
  double share(String element, double declared) {
    return Math.min(1, counted.getOrDefault(element, declared));
  }

  /** With these frequencies, and with a step for each of {@code steps} that has none. */
  FlowNotes with(Map<String, Double> values, Set<String> steps) {
    Map<String, Qos> all = new HashMap<>(fixed);
    steps.forEach(step -> all.putIfAbsent(step, Qos.NONE));
    return new FlowNotes(boundTasks, all, probabilities, loopCounts, values, eventCodes, raised);
  }
}
