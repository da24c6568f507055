package org.qosbind;

import org.qosbind.internal.policy.ConstraintState;

/** How a policy stands to one constraint. Immutable and thread-safe. */
public final class ConstraintResult {
  private final ConstraintState state;

  ConstraintResult(ConstraintState state) {
    this.state = state;
  }

  /** The constraint in base units, such as {@code mean responseTime <= 2000}. */
  public String text() {
    return state.constraint().text();
  }

  /** The bound, in base units. */
  public double bound() {
    return state.constraint().bound();
  }

  /** What the constraint bounds, under the policy. */
  public double value() {
    return state.value();
  }

  /** Whether the value keeps the bound, within the solver's tolerance. */
  public boolean holds() {
    return state.holds();
  }

  @Override
  public String toString() {
    return text() + ": " + value();
  }
}
