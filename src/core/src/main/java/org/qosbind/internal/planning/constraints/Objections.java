package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.evaluation.Formulas;
import org.qosbind.internal.evaluation.Formulas.View;
import org.qosbind.internal.evaluation.Values;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.policy.Objection;
import org.qosbind.internal.policy.Objection.Subject;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/** Finds what no linear program can express. */
public final class Objections {
  private Objections() {}

  /** Throws the first objection, if there is one. */
  public static void check(CompiledProblem compiled) {
    List<Objection> found = of(compiled);
    if (!found.isEmpty()) {
      throw new PlanningException(found.get(0).name() + ": " + found.get(0).reason());
    }
  }

  /** Every reason why the problem cannot be planned as stated. Finding them solves nothing. */
  public static List<Objection> of(Problem problem) {
    return of(new CompiledProblem(problem));
  }

  private static List<Objection> of(CompiledProblem compiled) {
    List<Objection> found = new ArrayList<>();
    Goals goals = compiled.problem.goals();
    for (Map.Entry<Attribute, Double> weight : goals.weights().entrySet()) {
      Attribute attribute = weight.getKey();
      if (weight.getValue() > 0) {
        View view = Utility.view(goals);
        Formula formula = compiled.quantity(attribute, view).formula();
        reason(compiled, attribute, formula, view, attribute.higherIsBetter() ? -1 : 1)
            .ifPresent(why -> found.add(new Objection(Subject.WEIGHT, attribute.name(), why)));
      }
    }
    found.addAll(Groups.objections(compiled));
    for (Constraint constraint : goals.constraints()) {
      if (constraint.scope() instanceof Scope.Total
          && !(constraint.upper() && constraint.attribute().aggregation() == Aggregation.SUM)) {
        String why = "a total is a ceiling (<=) on an attribute that adds up, such as cost.";
        found.add(new Objection(Subject.CONSTRAINT, constraint.name(), why));
        continue;
      }
      View view = LinearConstraint.view(constraint);
      CompiledProblem part = compiled.of(constraint);
      Formula formula = part.quantity(constraint).formula();
      reason(part, constraint.attribute(), formula, view, LinearConstraint.sign(constraint))
          .ifPresent(why -> found.add(new Objection(Subject.CONSTRAINT, constraint.name(), why)));
    }
    for (int task = 0; task < compiled.domains.size(); task++) {
      String id = compiled.problem.tasks().get(task).id();
      shares(compiled.domains.get(task))
          .ifPresent(why -> found.add(new Objection(Subject.TASK, id, why)));
    }
    return found;
  }

  private static Optional<String> reason(
      CompiledProblem compiled, Attribute attribute, Formula formula, View view, int sign) {
    boolean least = attribute.aggregation() == Aggregation.MIN;
    if (!formula.convex(sign)) {
      String shape =
          least
              ? "is the least over several steps, so it can only be pushed up or bounded from below"
              : "is the largest over parallel branches, so it can only be pushed down or bounded"
                  + " from above";
      return Optional.of(attribute.name() + " " + shape + ". The opposite is not convex.");
    }
    List<Node> nodes = compiled.problem.composition().of(attribute).nodes();
    for (int i = 0; i < nodes.size() && view.isRoute() && !least; i++) {
      if (nodes.get(i) instanceof Node.Loop loop
          && loop.count() == Node.Loop.UNCOUNTED
          && !Formulas.isZero(formula.op(i))) {
        return Optional.of(
            "the loop at '%s' has no count, so there is no longest route. Set qos.loopCount on '%s', or use the scope mean or a percentage."
                .formatted(loop.element(), loop.element()));
      }
    }
    Values values = compiled.values(attribute);
    if (!values.complete()) {
      return attribute.measurable()
          ? Optional.empty()
          : Optional.of("every candidate needs a value for " + attribute.name() + ".");
    }
    double span = formula.evaluate(values.highest()) - formula.evaluate(values.lowest());
    return Double.isFinite(span)
        ? Optional.empty()
        : Optional.of(attribute.name() + " adds up to more than a number can hold.");
  }

  private static Optional<String> shares(Domain domain) {
    if (domain.isFree()) {
      return Optional.empty();
    }
    double least = 0;
    double most = 0;
    for (int j = 0; j < domain.size(); j++) {
      least += domain.least(j);
      most += domain.most(j);
    }
    if (least > 1 + 1e-9) {
      return Optional.of("minShare adds up to " + percent(least) + ", which is more than 100%.");
    }
    return most < 1 - 1e-9
        ? Optional.of("maxShare adds up to " + percent(most) + ", which is less than 100%.")
        : Optional.empty();
  }

  private static String percent(double share) {
    return Numbers.rounded(100 * share, 9) + "%";
  }
}
