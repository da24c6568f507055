package org.qosbind.internal.problem;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One provider of a task, with the least and the largest share of the calls that it may get.
 *
 * @param course null except within the planner, where a candidate can stand for a chain of attempts
 */
public record Candidate(
    String id,
    String endpoint,
    Qos qos,
    double minShare,
    double maxShare,
    Spread spread,
    @Nullable Course course) {

  public Candidate {
    if (!(0 <= minShare && minShare <= maxShare && maxShare <= 1)) {
      throw new IllegalArgumentException(id + ": no share in " + minShare + ".." + maxShare);
    }
  }

  public Candidate(String id, String endpoint, Qos qos) {
    this(id, endpoint, qos, 0, 1);
  }

  public Candidate(String id, String endpoint, Qos qos, double minShare, double maxShare) {
    this(id, endpoint, qos, minShare, maxShare, Spread.NONE);
  }

  public Candidate(
      String id, String endpoint, Qos qos, double minShare, double maxShare, Spread spread) {
    this(id, endpoint, qos, minShare, maxShare, spread, null);
  }

  /** The id of the provider that gets the first attempt. */
  public String firstId() {
    return course == null ? id : course.first().id();
  }

  /** The expected attempts for one run of the task, by provider. */
  public Map<String, Double> calls() {
    return course == null ? Map.of(id, 1.0) : course.calls();
  }

  /** The probability that a call fails; 0 while that is unknown. */
  public double failureRate() {
    double availability = qos.get(Attribute.AVAILABILITY.name());
    return availability < 1 ? 1 - Math.max(0, availability) : 0;
  }

  /** How single runs of the task lie around this candidate's value. */
  public Spread spread(Attribute attribute) {
    if (course != null) {
      return course.spread(attribute);
    }
    return attribute.equals(Attribute.RESPONSE_TIME) ? spread : Spread.NONE;
  }

  public Candidate withSpread(Spread changed) {
    return new Candidate(id, endpoint, qos, minShare, maxShare, changed, course);
  }

  public Candidate withQos(Qos changed) {
    return new Candidate(id, endpoint, changed, minShare, maxShare, spread, course);
  }

  public Candidate withShares(double min, double max) {
    return new Candidate(id, endpoint, qos, min, max, spread, course);
  }

  /** With its least share raised to {@code floor}, as far as its largest allows. */
  public Candidate withFloor(double floor) {
    return withShares(Math.min(maxShare, Math.max(minShare, floor)), maxShare);
  }
}
