package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.planning.repeats.Followed;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * What one task's candidates are worth apart from their time, so that a pick can weigh times that
 * the plan does not know. Values add up over calls: those of products are logarithms.
 *
 * @param losses the utility that a call loses by all weighted attributes but time, by candidate
 * @param lossPerMilli the utility that it loses by time
 * @param times as planned, by candidate
 */
public record TradeOff(
    Map<String, Double> losses,
    double lossPerMilli,
    Map<String, Double> times,
    List<Allowance> allowances) {
  /**
   * A constraint's part for one call of the task. Its signs are such that less is safer.
   *
   * @param perMilli what a millisecond uses of it
   * @param uses what a call uses of it besides, by candidate
   * @param mean what a call may use on average
   */
  public record Allowance(
      String constraint, double perMilli, Map<String, Double> uses, double mean) {}

  /**
   * By task. Needs no solver. Each task gets what it has under the policy, and an equal part of any
   * room that is left.
   *
   * @param room how far each constraint's value is from its bound, as the ratio of bound to value
   */
  public static Map<String, TradeOff> of(Problem stated, Policy policy, Map<String, Double> room) {
    Problem problem = Followed.problem(stated, policy);
    Map<String, Double> visits = problem.composition().visits();

    Map<Attribute, Double> prices = new HashMap<>();
    problem
        .goals()
        .weights()
        .forEach(
            (attribute, weight) -> {
              double range = sum(problem, visits, task -> range(values(task, attribute)));
              // Where all times are equal today, time must still count tomorrow.
              double scale = range > 0 || !attribute.equals(Attribute.RESPONSE_TIME) ? range : 1;
              prices.put(
                  attribute,
                  scale > 0 ? (attribute.higherIsBetter() ? -weight : weight) / scale : 0);
            });
    Map<String, Double> spare = new HashMap<>();
    Map<String, Map<String, Double>> partVisits = new HashMap<>();
    problem.composition().parts().forEach((name, part) -> partVisits.put(name, part.visits()));
    for (Constraint constraint : problem.goals().constraints()) {
      Map<String, Double> own = partVisits.getOrDefault(constraint.part(), visits);
      double calls = sum(problem, own, task -> 1.0);
      double ratio = room.getOrDefault(constraint.name(), 1.0);
      double total =
          constraint.attribute().aggregation() == Aggregation.PRODUCT
              ? Math.log(ratio)
              : (ratio - 1) * sum(problem, own, task -> mean(task, constraint.attribute(), policy));
      spare.put(constraint.name(), Double.isNaN(total / calls) ? 0 : total / calls);
    }
    Map<String, TradeOff> byTask = new HashMap<>();
    for (int t = 0; t < problem.tasks().size(); t++) {
      Task task = problem.tasks().get(t);
      Map<String, Double> times = values(stated.tasks().get(t), Attribute.RESPONSE_TIME);
      List<Constraint> bearing =
          problem.goals().constraints().stream()
              .filter(
                  c ->
                      c.part().isEmpty()
                          || partVisits.getOrDefault(c.part(), visits).containsKey(task.id()))
              .toList();
      byTask.put(task.id(), of(task, times, bearing, policy, prices, spare));
    }
    return byTask;
  }

  private static TradeOff of(
      Task task,
      Map<String, Double> times,
      List<Constraint> constraints,
      Policy policy,
      Map<Attribute, Double> prices,
      Map<String, Double> spare) {
    // A pick predicts only the time of an answer. What repeats add to it stays as planned.
    Map<String, Double> losses = new HashMap<>();
    prices.forEach(
        (attribute, price) ->
            values(task, attribute)
                .forEach(
                    (id, value) ->
                        losses.merge(
                            id,
                            price
                                * (attribute.equals(Attribute.RESPONSE_TIME)
                                    ? value - times.getOrDefault(id, 0.0)
                                    : value),
                            Double::sum)));
    List<Allowance> allowances = new ArrayList<>();
    for (Constraint constraint : constraints) {
      Attribute attribute = constraint.attribute();
      double sign = constraint.upper() ? 1 : -1;
      boolean time = attribute.equals(Attribute.RESPONSE_TIME);
      Map<String, Double> uses = values(task, attribute);
      double mean =
          sign * (mean(task, attribute, policy) + spare.getOrDefault(constraint.name(), 0.0));
      if (attribute.aggregation() == Aggregation.MIN) {
        uses.replaceAll((id, value) -> constraint.excess(value) > 0 ? Double.POSITIVE_INFINITY : 0);
        mean = 0;
      } else {
        uses.replaceAll((id, value) -> sign * (time ? value - times.getOrDefault(id, 0.0) : value));
      }
      if (Double.isFinite(mean)) {
        allowances.add(new Allowance(constraint.name(), time ? sign : 0, uses, mean));
      }
    }
    return new TradeOff(
        losses, prices.getOrDefault(Attribute.RESPONSE_TIME, 0.0), times, allowances);
  }

  /** A value that is not known counts as the mean of the others. */
  private static Map<String, Double> values(Task task, Attribute attribute) {
    Map<String, Double> values = new HashMap<>();
    task.candidates()
        .forEach(
            c -> values.put(c.id(), attribute.aggregation().linear(c.qos().get(attribute.name()))));
    double guess =
        values.values().stream()
            .mapToDouble(value -> value)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    values.replaceAll((id, value) -> Double.isFinite(value) ? value : guess);
    return values;
  }

  private static double range(Map<String, Double> values) {
    return Collections.max(values.values()) - Collections.min(values.values());
  }

  private static double mean(Task task, Attribute attribute, Policy policy) {
    return values(task, attribute).entrySet().stream()
        .mapToDouble(value -> policy.share(task.id(), value.getKey()) * value.getValue())
        .sum();
  }

  private static double sum(
      Problem problem, Map<String, Double> visits, ToDoubleFunction<Task> perCall) {
    return problem.tasks().stream()
        .mapToDouble(task -> visits.getOrDefault(task.id(), 0.0) * perCall.applyAsDouble(task))
        .sum();
  }
}
