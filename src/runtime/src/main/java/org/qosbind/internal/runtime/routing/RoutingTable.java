package org.qosbind.internal.runtime.routing;

import java.util.Map;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.task.BoundDefinition;

/**
 * The policy in force, with all that carries it out. A new policy takes effect when the {@link
 * Router} swaps this one reference. Only the deficits in its selectors change.
 */
public record RoutingTable(
    BoundDefinition definition,
    PolicyRecord policy,
    RoutingPlan plan,
    Map<String, Route> routes,
    Bindings bindings) {

  /**
   * How one task picks.
   *
   * @param openings for the preferences of starting instances. Most are never used, so they must
   *     not take turns from the selectors of real calls
   */
  record Route(SharePicker shares, CaseSelectors cases, CaseSelectors openings) {}

  /** Instances keep their bindings also while a fallback has none to give. */
  boolean bindsInstances() {
    return !bindings.isEmpty()
        || plan.judge() != null
        || policy.status() == PolicyRecord.Status.FALLBACK;
  }
}
