package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.List;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.problem.Constraint;

/** Judges policies by one constraint, without the solver. */
interface Check {
  Constraint constraint();

  boolean holds(Lottery lottery);

  /** What the constraint bounds, in the attribute's own units. */
  double value(Lottery lottery);

  /** The state, where {@code price} is the constraint's in the linear program. */
  ConstraintState state(Lottery lottery, double price);

  static Check of(Space space, Constraint constraint) {
    return constraint.scope().perInstance()
        ? new Promise(space, constraint)
        : new Limit(space, constraint);
  }

  static List<Check> all(Space space, List<Constraint> constraints) {
    List<Check> checks = new ArrayList<>();
    constraints.forEach(constraint -> checks.add(of(space, constraint)));
    return checks;
  }
}
