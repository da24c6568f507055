package org.qosbind.camunda.internal.simulation;

import java.util.Map;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.problem.Problem;

/** One way to choose each call's candidate. */
interface Router {
  String choose(String task);

  default void advance(long nowMillis) {}

  /** Every 500 ms. Only the planner that knows may look at the truth. */
  default void tick(Problem truth) {}

  default void observe(String task, String candidate, Observation call) {}

  default void count(Map<String, Integer> counts) {}

  /** How often the policy was replaced, where the router keeps that. */
  default long changes() {
    return 0;
  }
}
