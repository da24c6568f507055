package org.qosbind.internal.planning;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.qosbind.internal.evaluation.Distribution;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.ConstraintCheck;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.planning.repeats.Followed;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Spread;

/** How far a process's instances lie from its means under a policy. Thread-safe. */
public final class Variation {
  private static final int ATOMS = 32;

  private Variation() {}

  /** Of the response time. */
  public static Spread spread(Problem problem, Policy policy) {
    CompiledProblem compiled = new CompiledProblem(Appraisal.followed(problem, policy));
    if (!compiled.values(Attribute.RESPONSE_TIME).complete()) {
      return Spread.NONE;
    }
    Distribution times =
        compiled
            .distribution(Attribute.RESPONSE_TIME, mixture(problem, policy))
            .distribution()
            .coarsen(ATOMS);
    double mean = times.mean();
    return times.size() < 2 || !(mean > 0 && Double.isFinite(mean))
        ? Spread.NONE
        : new Spread(
            IntStream.range(0, times.size()).mapToObj(atom -> times.value(atom) / mean).toList(),
            IntStream.range(0, times.size()).mapToObj(times::mass).toList());
  }

  /**
   * What a {@code route} or {@code always} constraint would bound. Empty where there is no such
   * value, as over a loop without a count.
   */
  public static OptionalDouble worst(Problem problem, Policy policy, Constraint constraint) {
    Problem asked = problem.withConstraints(List.of(constraint));
    CompiledProblem compiled = new CompiledProblem(Appraisal.followed(asked, policy));
    if (!compiled.values(constraint.attribute()).complete()
        || Objections.of(asked).stream().anyMatch(o -> o.name().equals(constraint.name()))) {
      return OptionalDouble.empty();
    }
    double value = ConstraintCheck.of(compiled, constraint).value(mixture(asked, policy));
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  private static PolicyMixture mixture(Problem problem, Policy policy) {
    return PolicyMixture.of(problem, Followed.policy(problem, policy));
  }
}
