package org.qosbind.internal.model.bpmn;

import java.util.Map;
import java.util.Set;
import org.qosbind.internal.problem.Qos;

/**
 * What is known about a process's elements, by element id.
 *
 * @param probabilities each from 0 to 1
 * @param loopCounts each at least 0
 * @param counted what goes before the declared values: for a flow or event, its share of its
 *     choice's decisions; for a multi-instance activity's body, the mean number of instances
 */
public record FlowNotes(
    Set<String> boundTasks,
    Map<String, Qos> fixed,
    Map<String, Double> probabilities,
    Map<String, Integer> loopCounts,
    Map<String, Double> counted) {

  public FlowNotes {
    boundTasks = Set.copyOf(boundTasks);
    fixed = Map.copyOf(fixed);
    probabilities = Map.copyOf(probabilities);
    loopCounts = Map.copyOf(loopCounts);
    counted = Map.copyOf(counted);
  }

  FlowNotes withCounted(Map<String, Double> values) {
    return new FlowNotes(boundTasks, fixed, probabilities, loopCounts, values);
  }
}
