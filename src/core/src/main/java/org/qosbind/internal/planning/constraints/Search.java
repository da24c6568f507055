package org.qosbind.internal.planning.constraints;

import java.util.List;
import java.util.Optional;
import org.qosbind.internal.formula.PolicyMixture;
import org.qosbind.internal.problem.Constraint;

/** One way to find policies for one problem. Not thread-safe. */
public interface Search {
  /** The policy of greatest utility within the constraints. */
  Optional<Answer> best(List<Constraint> constraints);

  /** Some policy within the constraints. */
  Optional<PolicyMixture> any(List<Constraint> constraints);

  /** A policy that breaks the constraints least. */
  PolicyMixture closest(List<Constraint> constraints);

  /** Whether the last search that found nothing also proved that there is nothing. */
  boolean proved();
}
