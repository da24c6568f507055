package org.qosbind.internal.planning.constraints;

import java.util.List;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.problem.Constraint;

/** Judges policies by one constraint, without the solver. */
public interface ConstraintCheck {
  Constraint constraint();

  boolean holds(PolicyMixture lottery);

  default boolean holds(List<Mix> policy) {
    return holds(PolicyMixture.of(policy));
  }

  /** What the constraint bounds, in the attribute's own units. */
  double value(PolicyMixture lottery);

  default double value(List<Mix> policy) {
    return value(PolicyMixture.of(policy));
  }

  /** The state, where {@code price} is the constraint's in the linear program. */
  ConstraintState state(PolicyMixture lottery, double price);

  static ConstraintCheck of(CompiledProblem space, Constraint constraint) {
    return constraint.scope().perInstance()
        ? new InstanceConstraint(space, constraint)
        : new LinearConstraint(space, constraint);
  }

  static List<ConstraintCheck> all(CompiledProblem space, List<Constraint> constraints) {
    return constraints.stream().map(constraint -> of(space, constraint)).toList();
  }
}
