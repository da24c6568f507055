package org.qosbind.internal.runtime.meter;

import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.problem.Attribute;

/**
 * One call of a bound task, as its instance sees it.
 *
 * @param failedBefore how many candidates have failed the same request in earlier rounds
 * @param failover whether it follows a failed call of its own round
 * @param external whether a worker made it, so that no rollback undoes its outcome
 * @param endedAt in epoch milliseconds
 */
public record Attempted(
    String task,
    String candidate,
    int failedBefore,
    boolean failover,
    boolean external,
    long endedAt,
    Observation call) {

  /** How long it took in fact. */
  double millis() {
    return Double.isNaN(call.millis())
        ? (double) Math.max(0, endedAt - call.startedAt())
        : call.millis();
  }

  /** How long it counts as having taken. */
  double countedMillis() {
    return call.reported().getOrDefault(Attribute.RESPONSE_TIME.name(), millis());
  }

  boolean failed() {
    return call.verdict().suggestsAnother();
  }
}
