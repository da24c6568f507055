package org.qosbind.internal.problem;

/** One provider of a task, with the least and the largest share of the calls that it may get. */
public record Candidate(
    String id, String endpoint, Qos qos, double minShare, double maxShare, Spread spread) {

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

  public Candidate withSpread(Spread changed) {
    return new Candidate(id, endpoint, qos, minShare, maxShare, changed);
  }

  public Candidate withQos(Qos changed) {
    return new Candidate(id, endpoint, changed, minShare, maxShare, spread);
  }

  public Candidate withShares(double min, double max) {
    return new Candidate(id, endpoint, qos, min, max, spread);
  }

  /** With its least share raised to {@code floor}, as far as its largest allows. */
  public Candidate withFloor(double floor) {
    return withShares(Math.min(maxShare, Math.max(minShare, floor)), maxShare);
  }
}
