package org.qosbind.internal.planning.repeats;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** What a unit of each attribute loses, on its linear scale. Negative where more is wanted. */
record Prices(Map<Attribute, Double> byAttribute) {
  static final Prices NONE = new Prices(Map.of());

  /** About those of the utility, given how far each task's values lie apart. */
  static Prices ofWeights(Problem problem, ToDoubleBiFunction<Task, Attribute> width) {
    Map<String, Double> visits = problem.composition().visits();
    Prices prices = NONE;
    for (Map.Entry<Attribute, Double> weight : problem.goals().weights().entrySet()) {
      Attribute attribute = weight.getKey();
      double scale = 0;
      for (Task task : problem.tasks()) {
        // A task without visits still gets its best order.
        scale +=
            Math.max(1e-9, visits.getOrDefault(task.id(), 0.0))
                * width.applyAsDouble(task, attribute);
      }
      if (weight.getValue() > 0 && scale > 0) {
        prices =
            prices.plus(
                attribute, (attribute.higherIsBetter() ? -1 : 1) * weight.getValue() / scale);
      }
    }
    return prices;
  }

  /** How far the candidates' own values lie apart. */
  static double width(Task task, Attribute attribute) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Candidate candidate : task.candidates()) {
      if (candidate.qos().has(attribute.name())) {
        range.accept(candidate.qos().get(attribute.name()));
      }
    }
    return width(range, attribute);
  }

  static double width(DoubleSummaryStatistics range, Attribute attribute) {
    return range.getCount() == 0
        ? 0
        : attribute.aggregation().linear(range.getMax())
            - attribute.aggregation().linear(range.getMin());
  }

  Prices plus(Attribute attribute, double price) {
    Map<Attribute, Double> sum = new LinkedHashMap<>(byAttribute);
    sum.merge(attribute, price, Double::sum);
    return new Prices(sum);
  }

  /** The loss of these linear values. An unknown one loses nothing. */
  double of(ToDoubleFunction<Attribute> values) {
    double loss = 0;
    for (Map.Entry<Attribute, Double> price : byAttribute.entrySet()) {
      double value = values.applyAsDouble(price.getKey());
      loss += Double.isNaN(value) ? 0 : price.getValue() * value;
    }
    return loss;
  }
}
