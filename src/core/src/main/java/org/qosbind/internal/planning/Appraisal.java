package org.qosbind.internal.planning;

import java.util.List;
import org.qosbind.internal.evaluation.Formulas;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.Assessment;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.Unknowns;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Problem;

/** Judges a policy by goals other than those for which it was planned. Thread-safe. */
public final class Appraisal {
  private Appraisal() {}

  /** The policy under the problem's weights and constraints, with no prices and no useful gap. */
  public static Plan.Solved of(Problem problem, Policy policy) {
    Unknowns unknowns = Unknowns.of(problem);
    CompiledProblem space = new CompiledProblem(unknowns.guessed());
    List<ConstraintCheck> checks = ConstraintCheck.all(space, problem.goals().constraints());
    Answer answer = new Answer(Promises.lottery(problem, policy), 0, new double[checks.size()]);
    return Assessment.of(space, checks, answer, unknowns.warnings());
  }

  /** The linear aggregate in the attribute's own units. Every candidate must have a value. */
  public static double linearAggregate(Problem problem, Policy policy, Attribute attribute) {
    List<Mix> marginals = Promises.lottery(problem, policy).marginals();
    double linear =
        new CompiledProblem(problem).quantity(attribute, Formulas.View.MEAN).at(marginals);
    return attribute.aggregation().natural(linear);
  }
}
