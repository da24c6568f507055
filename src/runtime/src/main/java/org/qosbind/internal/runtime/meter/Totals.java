package org.qosbind.internal.runtime.meter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.runtime.meter.InstanceRecord.Field;

/**
 * Adds up the values of an instance's calls and steps in its record, as each attribute aggregates.
 */
final class Totals {
  private Totals() {}

  /** Adds one value, in the attribute's own units. */
  static void add(
      InstanceRecord record, MeterBasis basis, Attribute attribute, String element, double value) {
    String name = attribute.name();
    double linear = attribute.aggregation().linear(value);
    if (attribute.aggregation() == Aggregation.MIN) {
      record.merge(Field.PEAK.of(name), -linear);
      return;
    }
    record.merge(Field.TOTAL.of(name), linear);
    if (attribute.aggregation() == Aggregation.AVERAGE) {
      record.merge(Field.COUNT.of(name), 1);
    } else if (basis.needsElements(attribute)) {
      record.merge(Field.TOTAL.of(name + " " + element), linear);
      record.merge(Field.COUNT.of(name + " " + element), 1);
      record.merge(Field.PEAK.of(name + " " + element), linear);
    }
  }

  /** The instance's value in the attribute's own units; NaN if it has none. */
  static double of(InstanceRecord record, MeterBasis basis, Attribute attribute) {
    String name = attribute.name();
    return switch (attribute.aggregation()) {
      case MIN -> -record.get(Field.PEAK, name);
      case AVERAGE -> record.get(Field.TOTAL, name) / record.get(Field.COUNT, name);
      default ->
          basis.needsElements(attribute)
              ? criticalPath(record, basis.composition.of(attribute), name)
              : attribute.aggregation().natural(record.orZero(Field.TOTAL, name));
    };
  }

  /**
   * Of parallel branches the one with the largest total counts, and of parallel copies the largest
   * value of each step. An element can stand in several parts, so each gets its share of the total.
   */
  private static double criticalPath(
      InstanceRecord record, Composition composition, String attribute) {
    List<Node> nodes = composition.nodes();
    double[] runs = composition.runs();
    boolean[] copied = composition.within(Node.Copies.class::isInstance);
    Map<String, Double> planned = new HashMap<>();
    for (int i = 0; i < runs.length; i++) {
      planned.merge(element(nodes.get(i)), runs[i], Double::sum);
    }
    double[] values = new double[runs.length];
    for (int i = 0; i < runs.length; i++) {
      Node node = nodes.get(i);
      String name = attribute + " " + element(node);
      double all = planned.getOrDefault(element(node), 0.0);
      if (node.children().isEmpty() && all > 0) {
        values[i] =
            (copied[i]
                    ? record.orZero(Field.PEAK, name) * record.orZero(Field.COUNT, name)
                    : record.orZero(Field.TOTAL, name))
                / all;
      }
      for (int k = 0; k < node.children().size(); k++) {
        double child = values[node.children().get(k)];
        values[i] =
            node.isParallel()
                ? Math.max(values[i], child)
                : values[i] + Composition.expectedRuns(node, k) * child;
      }
    }
    double total = values[composition.root()];
    for (Map.Entry<String, Double> element : planned.entrySet()) {
      total +=
          element.getValue() > 0
              ? 0
              : record.orZero(Field.TOTAL, attribute + " " + element.getKey());
    }
    return total;
  }

  private static String element(Node node) {
    return node instanceof Node.Call call
        ? call.task()
        : node instanceof Node.Fixed step ? step.element() : "";
  }
}
