package org.qosbind.internal.model.bpmn;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The mean number of instances of a multi-instance activity.
 *
 * <p>Its outcomes are "one more" and "no more", as if the number were geometrically distributed.
 * That allows for much variance, so that collections of uneven size are not taken for a change.
 */
record InstanceCount(String activity, int declared, Passage passage) implements Frequency {

  /** The key under which the activity as a whole is counted, and its mean is settled. */
  static String body(String activity) {
    return activity + "#multiInstanceBody";
  }

  @Override
  public String id() {
    return body(activity);
  }

  @Override
  public Set<String> keys() {
    return Stream.concat(Stream.of(activity), passage.keys()).collect(Collectors.toSet());
  }

  @Override
  public double trials(Map<String, Double> counts) {
    return Math.max(passage.started(counts), passage.ended(counts));
  }

  @Override
  public double[] outcomes(Map<String, Double> counts, double[] inForce) {
    double instances = counts.getOrDefault(activity, 0.0);
    // Runs that are under way have had some of their instances, so they count in part.
    double fewest = Math.min(passage.started(counts), passage.ended(counts));
    double fitting = inForce[0] > 0 ? instances * inForce[1] / inForce[0] : Double.MAX_VALUE;
    return new double[] {instances, Math.max(fewest, Math.min(fitting, trials(counts)))};
  }

  @Override
  public double[] shares(Map<String, Double> settled) {
    double mean = settled.getOrDefault(id(), (double) declared);
    return new double[] {mean / (1 + mean), 1 / (1 + mean)};
  }

  @Override
  public Map<String, Double> settle(double[] shares) {
    return Map.of(id(), shares[0] / shares[1]);
  }
}
