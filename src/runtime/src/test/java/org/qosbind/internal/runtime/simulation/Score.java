package org.qosbind.internal.runtime.simulation;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * The utility of one instance's calls, by their providers' true means and the true ranges. It
 * shares no arithmetic with the planner.
 */
record Score(List<Term> terms) {
  private record Term(Attribute attribute, double weight, double best, double worst) {}

  static Score of(Problem truth, double reviews) {
    return new Score(
        truth.goals().weights().entrySet().stream().map(w -> term(truth, reviews, w)).toList());
  }

  private static Term term(Problem truth, double reviews, Map.Entry<Attribute, Double> weight) {
    Attribute attribute = weight.getKey();
    double low = 0;
    double high = 0;
    for (Task task : truth.tasks()) {
      var values = task.candidates().stream().mapToDouble(linear(attribute)).summaryStatistics();
      double visits = task.id().equals("review") ? reviews : 1;
      low += visits * values.getMin();
      high += visits * values.getMax();
    }
    boolean rising = attribute.higherIsBetter();
    return new Term(attribute, weight.getValue(), rising ? high : low, rising ? low : high);
  }

  double utility(List<Candidate> calls) {
    double utility = 0;
    for (Term term : terms) {
      double total = total(term.attribute(), calls);
      utility += term.weight() * (total - term.worst()) / (term.best() - term.worst());
    }
    return utility;
  }

  static double total(Attribute attribute, List<Candidate> calls) {
    ToDoubleFunction<Candidate> value = linear(attribute);
    double total = 0;
    for (Candidate call : calls) {
      total += value.applyAsDouble(call);
    }
    return total;
  }

  private static ToDoubleFunction<Candidate> linear(Attribute attribute) {
    return attribute.aggregation() == Aggregation.PRODUCT
        ? candidate -> Math.log(candidate.qos().get(attribute.name()))
        : candidate -> candidate.qos().get(attribute.name());
  }
}
