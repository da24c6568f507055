package org.qosbind.internal.runtime.simulation;

import java.util.Map;
import java.util.function.Consumer;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.problem.Problem;

/** One way to choose each call's candidate. */
interface Router {
  /** A call that has started, and what hears of its end. */
  record Started(String candidate, Consumer<Observation> onEnd) {}

  String choose(String task);

  default Started start(String task) {
    String candidate = choose(task);
    return new Started(candidate, call -> observe(task, candidate, call));
  }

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
