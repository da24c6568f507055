package org.qosbind.internal.policy;

/**
 * Why a problem cannot be planned as stated.
 *
 * @param name the weighted attribute, the constraint or the task that is at fault
 */
public record Objection(Subject subject, String name, String reason) {

  /** The kind of statement that is at fault. */
  public enum Subject {
    WEIGHT,
    CONSTRAINT,
    TASK
  }
}
