package org.qosbind.internal.runtime.feedback;

import org.qosbind.internal.problem.Constraint;

/**
 * What the plan's model expects of a figure under one policy, before any {@link Correction}. Stored
 * as JSON, so its components' names are a format.
 *
 * @param drift by how much new inputs have moved that, summed over all policies so far. Without it,
 *     an error that a better estimate has mended would be corrected a second time
 */
public record Forecast(double value, double drift) {
  /**
   * The key of the share of instances that break a percentage. A mean's is the constraint's name.
   */
  public static String missOf(Constraint constraint) {
    return constraint.name() + " miss";
  }

  /** What an instance that starts now is compared with. */
  public double baseline() {
    return value - drift;
  }
}
