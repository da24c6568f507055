package org.qosbind.internal.model.bpmn;

import java.util.Map;
import java.util.Set;

/**
 * Something in a control flow that an engine can count, seen as a distribution over outcomes.
 *
 * <p>Counts are by the id of a process, flow or flow node. Settled values are those of {@link
 * FlowNotes#counted()}.
 */
public sealed interface Frequency permits BranchShares, InstanceCount {

  /** A name that no other frequency of the process has. */
  String id();

  /** The counts that it reads. */
  Set<String> keys();

  /** How many independent cases the counts hold. */
  double trials(Map<String, Double> counts);

  /**
   * How often each outcome came. Cases that are still open are given the outcomes that best fit the
   * shares in force, so that waiting alone is no evidence against those.
   */
  double[] outcomes(Map<String, Double> counts, double[] inForce);

  /** Each outcome's share by the settled values, or as declared where those say nothing. */
  double[] shares(Map<String, Double> settled);

  /** The settled values that stand for these shares. */
  Map<String, Double> settle(double[] shares);
}
