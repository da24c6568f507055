package org.qosbind.internal.policy;

import org.qosbind.internal.problem.Constraint;

/**
 * How a policy stands to one constraint.
 *
 * @param value what the constraint bounds, under the policy
 * @param shadowPrice utility gained per base unit by which the bound is loosened
 */
public record ConstraintState(
    Constraint constraint, double value, boolean holds, double shadowPrice) {}
