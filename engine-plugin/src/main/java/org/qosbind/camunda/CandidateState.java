package org.qosbind.camunda;

import java.util.Map;

/**
 * What is known of one candidate at one moment. Immutable and thread-safe. Its figures cover all
 * nodes, and all tasks and versions that share the candidate; other nodes' are about a second old.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface CandidateState {
  /** The candidate's id. */
  String id();

  /** The endpoint, with user info, query and fragment masked. */
  String endpoint();

  /**
   * Its share of this definition's recent calls at the task, which halve in weight every 10 s down
   * to the last 50. NaN before the first call.
   */
  double realisedShare();

  /** Whether it was {@linkplain QosBind#drain drained}. */
  boolean drained();

  /** All finished calls, failed ones included. */
  long calls();

  /** The calls that failed. */
  long failures();

  /** The calls that it was sent beyond its capacity, because no other candidate could take them. */
  long excessCalls();

  /** Whether it gets only probes, after failures in a row. */
  boolean ejected();

  /** The values in the model or the catalog, by attribute. */
  Map<String, Double> declared();

  /** The values that plans use: measured, else set through the API, else declared. */
  Map<String, Double> current();
}
