package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.List;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.problem.Constraint;

/** Judges policies by one constraint, without the solver. */
public interface ConstraintCheck {
  Constraint constraint();

  boolean holds(PolicyMixture lottery);

  /** What the constraint bounds, in the attribute's own units. */
  double value(PolicyMixture lottery);

  /** The state, where {@code price} is the constraint's in the linear program. */
  ConstraintState state(PolicyMixture lottery, double price);

  static ConstraintCheck of(CompiledProblem space, Constraint constraint) {
    return constraint.scope().perInstance()
        ? new InstanceConstraint(space, constraint)
        : new LinearConstraint(space, constraint);
  }

  static List<ConstraintCheck> all(CompiledProblem space, List<Constraint> constraints) {
    List<ConstraintCheck> checks = new ArrayList<>();
    constraints.forEach(constraint -> checks.add(of(space, constraint)));
    return checks;
  }
}
