package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.evaluation.Formulas.View;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Goals;

/** The utility of a policy, as 1 minus a loss for each weighted attribute. */
public record Utility(List<Term> losses) {
  /** Best and worst count as equal when only rounding parts them. */
  private static final double SAME = 1e-12;

  public static Utility of(CompiledProblem compiled) {
    Goals goals = compiled.problem.goals();
    double total = 0;
    for (double weight : goals.weights().values()) {
      total += weight;
    }
    List<Term> losses = new ArrayList<>();
    for (Map.Entry<Attribute, Double> entry : goals.weights().entrySet()) {
      if (entry.getValue() > 0) {
        Attribute attribute = entry.getKey();
        Quantity quantity = compiled.quantity(attribute, view(goals));
        double low = quantity.formula().evaluate(compiled.values(attribute).lowest());
        double high = quantity.formula().evaluate(compiled.values(attribute).highest());
        if (high - low > SAME * Math.abs(high)) {
          double factor = entry.getValue() / total / (high - low);
          boolean rising = attribute.higherIsBetter();
          losses.add(new Term(quantity, rising ? -factor : factor, rising ? high : low));
        }
      }
    }
    return new Utility(losses);
  }

  static View view(Goals goals) {
    return goals.objective() == Goals.Objective.PATHS ? View.PATHS : View.MEAN;
  }

  public double at(List<Mix> policy) {
    double utility = 1;
    for (Term loss : losses) {
      utility -= loss.at(policy);
    }
    return Math.min(1, Math.max(0, utility));
  }

  /** How far each candidate of a task falls short by the weights, judged within that task alone. */
  public static double[] shortfalls(CompiledProblem compiled, int task) {
    double[] shortfalls = new double[compiled.domains.get(task).size()];
    for (Map.Entry<Attribute, Double> entry : compiled.problem.goals().weights().entrySet()) {
      if (entry.getValue() > 0) {
        Values values = compiled.values(entry.getKey());
        double low = values.lowest()[task];
        double high = values.highest()[task];
        double best = entry.getKey().higherIsBetter() ? high : low;
        for (int j = 0; j < shortfalls.length && high > low; j++) {
          shortfalls[j] +=
              entry.getValue() * Math.abs(values.linear()[task][j] - best) / (high - low);
        }
      }
    }
    return shortfalls;
  }
}
