package org.qosbind.internal.policy;

/** The planner has no answer that it can vouch for. */
public final class PlanningException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public PlanningException(String message) {
    super(message);
  }
}
