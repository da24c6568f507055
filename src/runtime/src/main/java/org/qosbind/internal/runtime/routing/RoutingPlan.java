package org.qosbind.internal.runtime.routing;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.Substitutes;
import org.qosbind.internal.problem.Problem;

/**
 * What picks need besides the stored policy. Each node works it out for itself.
 *
 * @param rankings each task's candidates, the best by the process's weights first
 * @param judge null without promises for each instance, or if the model cannot be evaluated
 * @param hosts for ejected candidates that no planned binding can probe, a binding that can
 * @param splits for tasks with conditions or a group
 * @param problem what the policy was planned from, if it is known
 */
public record RoutingPlan(
    Map<String, List<String>> rankings,
    @Nullable Substitutes judge,
    Map<Place, Map<String, String>> hosts,
    Map<String, Split> splits,
    @Nullable Problem problem) {
  public static final RoutingPlan NONE = new RoutingPlan(Map.of(), null, Map.of(), Map.of(), null);

  /**
   * A task's shares for each set of eligible candidates.
   *
   * @param basis what they were worked out from, to tell whether they can be used again
   * @param conditional the candidates that have a condition; each case is a part of them
   */
  public record Split(
      List<Object> basis, Set<String> conditional, Map<Set<String>, Map<String, Double>> byCase) {}
}
