package org.qosbind.internal.planning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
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
import org.qosbind.internal.planning.repeats.Followed;
import org.qosbind.internal.planning.repeats.Reading;
import org.qosbind.internal.planning.repeats.Repeats;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * Evaluates a given policy with its repeats, whatever problem it was planned for. Candidates that
 * are closed or gone are passed by, as in picks. Thread-safe.
 */
public final class Appraisal {
  private Appraisal() {}

  /** The policy under the problem's weights and constraints, with no prices and no useful gap. */
  public static Plan.Solved of(Problem problem, Policy given) {
    Policy policy = Followed.policy(problem, given);
    Plan.Solved strict = of(problem, policy, Reading.STRICT);
    List<Constraint> broken =
        strict.constraints().stream()
            .filter(state -> !state.holds())
            .map(ConstraintState::constraint)
            .filter(Reading::feelsFailures)
            .toList();
    return broken.isEmpty() || !Repeats.matter(problem)
        ? strict
        : of(problem, policy, new Reading(broken, null));
  }

  private static Plan.Solved of(Problem problem, Policy policy, Reading reading) {
    Unknowns unknowns = Unknowns.of(problem);
    // The policy may have been planned under other share limits.
    Problem followed =
        Followed.problem(unknowns.guessed(), policy, reading, true)
            .mapTasks(task -> task.hasShareLimits() ? task.map(c -> c.withShares(0, 1)) : task);
    CompiledProblem compiled = new CompiledProblem(followed);
    List<ConstraintCheck> checks = ConstraintCheck.all(compiled, problem.goals().constraints());
    Answer answer = new Answer(PolicyMixture.of(problem, policy), 0, new double[checks.size()]);
    Plan.Solved plan = Assessment.of(compiled, checks, answer, unknowns.warnings());
    return new Plan.Solved(
        new Policy(plan.policy().shares(), plan.policy().bindings(), policy.chains()),
        plan.utility(),
        plan.gap(),
        plan.expected(),
        plan.visits(),
        plan.constraints(),
        Stream.concat(plan.warnings().stream(), reading.warnings().stream()).toList());
  }

  /** The problem in which each candidate has the values of the chains that it starts. */
  public static Problem followed(Problem problem, Policy policy) {
    return Followed.problem(Unknowns.of(problem).guessed(), policy);
  }

  private static PolicyMixture mixture(Problem problem, Policy policy) {
    return PolicyMixture.of(problem, Followed.policy(problem, policy));
  }

  /** The expected attempts for one run of a task, by task and candidate. */
  public static Map<String, Map<String, Double>> calls(Problem problem, Policy policy) {
    Policy usable = Followed.policy(problem, policy);
    Map<String, Map<String, Double>> byTask = new LinkedHashMap<>();
    for (Task task : followed(problem, policy).tasks()) {
      Map<String, Double> calls = new LinkedHashMap<>();
      for (Candidate candidate : task.candidates()) {
        double share = usable.share(task.id(), candidate.id());
        if (share > 0) {
          candidate.calls().forEach((id, count) -> calls.merge(id, share * count, Double::sum));
        }
      }
      byTask.put(task.id(), calls);
    }
    return byTask;
  }

  /** The linear aggregate in the attribute's own units. Every candidate must have a value. */
  public static double linearAggregate(Problem problem, Policy policy, Attribute attribute) {
    List<Mix> marginals = mixture(problem, policy).marginals();
    double linear =
        new CompiledProblem(followed(problem, policy))
            .quantity(attribute, Formulas.View.MEAN)
            .at(marginals);
    return attribute.aggregation().natural(linear);
  }

  /**
   * The distribution of an attribute over instances, in its own units. Empty for an average, and
   * where it has too many values to be exact.
   */
  public static Optional<Distribution> distribution(
      Problem problem, Policy policy, Attribute attribute) {
    CompiledProblem compiled = new CompiledProblem(followed(problem, policy));
    if (attribute.aggregation() == Aggregation.AVERAGE || !compiled.values(attribute).complete()) {
      return Optional.empty();
    }
    CompiledProblem.Instances outcome = compiled.distribution(attribute, mixture(problem, policy));
    Distribution linear = outcome.distribution();
    boolean defined = linear.value(linear.size() - 1) < Outcomes.NO_STEP;
    return outcome.exact() && defined
        ? Optional.of(linear.map(attribute.aggregation()::natural))
        : Optional.empty();
  }

  /** The share of the instances that break the bound of a promise about single instances. */
  public static double miss(Problem problem, Policy policy, Constraint promise) {
    CompiledProblem compiled = new CompiledProblem(followed(problem, policy));
    return mixture(problem, policy).mean(new InstanceConstraint(compiled, promise)::miss);
  }
}
