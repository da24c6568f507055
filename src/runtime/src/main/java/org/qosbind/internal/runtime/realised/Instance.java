package org.qosbind.internal.runtime.realised;

import java.util.Map;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;

/**
 * What one instance came to.
 *
 * @param values by attribute, in base units. Its availability is 1 if it ended well, else 0
 * @param route the same for instances that ran the same steps equally often
 * @param planned what the policy at its start led to expect, by the key of each forecast
 */
public record Instance(
    long startedAt,
    long endedAt,
    Ending ending,
    Map<String, Double> values,
    long route,
    Map<String, Double> planned) {

  /** How an instance ended. */
  public enum Ending {
    WELL,
    /** Its start was rolled back, or it went on without an answer to one of its calls. */
    FAILED,
    /** It was cancelled or is still running, so its values are only what it has come to so far. */
    UNFINISHED
  }

  /** NaN where it has none. */
  public double value(Attribute attribute) {
    return values.getOrDefault(attribute.name(), Double.NaN);
  }

  /** Whether it is beyond the bound by more than rounding. */
  public boolean breaks(Constraint constraint) {
    return constraint.excess(value(constraint.attribute())) > 1e-9 * Math.abs(constraint.bound());
  }
}
