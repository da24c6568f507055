package org.qosbind.internal.runtime.realised;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;

/**
 * What one instance came to.
 *
 * @param values by attribute, in base units. Its availability is 1 if it ended well, else 0
 * @param route the same for instances that ran the same steps equally often
 * @param planned what the policy at its start led to expect, by the key of each forecast
 * @param spared by how many milliseconds its declined calls were quicker than answers
 * @param part see {@link Constraint#part}: the path of its call activity if it is steered
 */
public record Instance(
    long startedAt,
    long endedAt,
    Ending ending,
    Map<String, Double> values,
    long route,
    Map<String, Double> planned,
    double spared,
    String part) {

  /** How an instance ended. */
  public enum Ending {
    WELL,
    /** Its start was rolled back, or it went on without an answer to one of its calls. */
    FAILED,
    /** It was cancelled or is still running, so its values are only what it has come to so far. */
    UNFINISHED
  }

  /**
   * As if its declined calls had taken as long as answers, so that they make no provider look fast.
   */
  public Instance asAnswered() {
    if (spared == 0) {
      return this;
    }
    Map<String, Double> longer = new HashMap<>(values);
    longer.computeIfPresent(Attribute.RESPONSE_TIME.name(), (name, millis) -> millis + spared);
    return new Instance(startedAt, endedAt, ending, longer, route, planned, 0, part);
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
