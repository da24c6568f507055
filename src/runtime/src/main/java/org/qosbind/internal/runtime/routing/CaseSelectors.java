package org.qosbind.internal.runtime.routing;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.policy.Selector;

/**
 * One task's selector for each case of eligibility that the plan knows. A candidate accrues a
 * deficit only in the cases in which it is eligible, so it takes no burst when they return.
 */
record CaseSelectors(Set<String> conditional, Map<Set<String>, Selector<String>> byCase) {
  static final CaseSelectors NONE = new CaseSelectors(Set.of(), Map.of());

  /** A case keeps its selector, so that deficits carry over, also past a plan without cases. */
  CaseSelectors next(RoutingPlan.@Nullable Split split, SplittableRandom random) {
    if (split == null) {
      return this;
    }
    Map<Set<String>, Selector<String>> selectors = new HashMap<>();
    split
        .byCase()
        .forEach(
            (eligible, shares) -> {
              if (shares.values().stream().anyMatch(share -> share > 0)) {
                Selector<String> selector =
                    Objects.requireNonNullElseGet(
                        byCase.get(eligible), () -> new Selector<>(random.split()));
                selector.publish(shares);
                selectors.put(eligible, selector);
              }
            });
    return new CaseSelectors(split.conditional(), selectors);
  }

  /** The picker for one call. A case that the plan does not know follows the task's shares. */
  SharePicker narrow(SharePicker whole, Narrowing to) {
    Set<String> eligible = new HashSet<>(conditional);
    eligible.retainAll(to.allowed());
    Selector<String> selector =
        to.pinned() ? whole.selector() : byCase.getOrDefault(eligible, whole.selector());
    return new SharePicker(
        whole.task(), whole.ranking(), selector, whole.fallbacks(), whole.balancing(), to);
  }
}
