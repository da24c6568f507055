package org.qosbind.internal.planning.constraints;

import java.util.List;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.problem.Constraint;

/** Judges policies by one constraint, without the solver. */
public interface ConstraintCheck {
  Constraint constraint();

  boolean holds(PolicyMixture mixture);

  default boolean holds(List<Mix> policy) {
    return holds(PolicyMixture.of(policy));
  }

  /** What the constraint bounds, in the attribute's own units. */
  double value(PolicyMixture mixture);

  default double value(List<Mix> policy) {
    return value(PolicyMixture.of(policy));
  }

  /** The constraint, with its bound moved as far as this policy needs. */
  default Constraint loosenedFor(PolicyMixture mixture) {
    return holds(mixture) ? constraint() : constraint().withBound(value(mixture));
  }

  /** The state, where {@code price} is the constraint's in the linear program. */
  ConstraintState state(PolicyMixture mixture, double price);

  static ConstraintCheck of(CompiledProblem compiled, Constraint constraint) {
    return constraint.perInstance()
        ? new InstanceConstraint(compiled, constraint)
        : new LinearConstraint(compiled, constraint);
  }

  static List<ConstraintCheck> all(CompiledProblem compiled, List<Constraint> constraints) {
    return constraints.stream().map(constraint -> of(compiled, constraint)).toList();
  }
}
