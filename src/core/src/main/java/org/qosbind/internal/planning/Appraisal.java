package org.qosbind.internal.planning;

import java.util.List;
import java.util.Optional;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.evaluation.Formulas;
import org.qosbind.internal.evaluation.Outcomes;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.planning.constraints.Answer;
import org.qosbind.internal.planning.constraints.Assessment;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.InstanceConstraint;
import org.qosbind.internal.planning.constraints.Unknowns;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;

/** Evaluates a given policy, whatever goals it was planned for. Thread-safe. */
public final class Appraisal {
  private Appraisal() {}

  /** The policy under the problem's weights and constraints, with no prices and no useful gap. */
  public static Plan.Solved of(Problem problem, Policy policy) {
    Unknowns unknowns = Unknowns.of(problem);
    CompiledProblem compiled = new CompiledProblem(unknowns.guessed());
    List<ConstraintCheck> checks = ConstraintCheck.all(compiled, problem.goals().constraints());
    Answer answer = new Answer(PolicyMixture.of(problem, policy), 0, new double[checks.size()]);
    return Assessment.of(compiled, checks, answer, unknowns.warnings());
  }

  /** The linear aggregate in the attribute's own units. Every candidate must have a value. */
  public static double linearAggregate(Problem problem, Policy policy, Attribute attribute) {
    List<Mix> marginals = PolicyMixture.of(problem, policy).marginals();
    double linear =
        new CompiledProblem(problem).quantity(attribute, Formulas.View.MEAN).at(marginals);
    return attribute.aggregation().natural(linear);
  }

  /**
   * The distribution of an attribute over instances, in its own units. Empty for an average, and
   * where it has too many values to be exact.
   */
  public static Optional<Distribution> distribution(
      Problem problem, Policy policy, Attribute attribute) {
    CompiledProblem compiled = new CompiledProblem(Unknowns.of(problem).guessed());
    if (attribute.aggregation() == Aggregation.AVERAGE || !compiled.values(attribute).complete()) {
      return Optional.empty();
    }
    CompiledProblem.Instances outcome =
        compiled.distribution(attribute, PolicyMixture.of(problem, policy));
    Distribution linear = outcome.distribution();
    boolean defined = linear.value(linear.size() - 1) < Outcomes.NO_STEP;
    return outcome.exact() && defined
        ? Optional.of(linear.map(attribute.aggregation()::natural))
        : Optional.empty();
  }

  /** The share of the instances that break the bound of a promise about single instances. */
  public static double miss(Problem problem, Policy policy, Constraint promise) {
    CompiledProblem compiled = new CompiledProblem(Unknowns.of(problem).guessed());
    return PolicyMixture.of(problem, policy).mean(new InstanceConstraint(compiled, promise)::miss);
  }
}
