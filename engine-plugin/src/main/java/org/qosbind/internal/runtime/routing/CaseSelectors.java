package org.qosbind.internal.runtime.routing;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.qosbind.internal.planning.constraints.EligibilitySplit;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.runtime.replanning.Replanner;

/**
 * A selector for each case of eligibility that the plan knows. A candidate accrues a deficit only
 * in the cases in which it is eligible, so it takes no burst when they return. Thread-safe, with
 * one publisher at a time.
 */
public final class CaseSelectors {
  private static final ContractTerms.Eligibility UNCONDITIONAL =
      ContractTerms.Eligibility.always(Set.of());

  private record Basis(
      Map<String, Double> shares, ContractTerms.Eligibility eligibility, List<String> ranking) {}

  private record Split(Basis basis, Map<Set<String>, Selector<String>> selectors) {}

  private final SplittableRandom random;
  private final Map<String, Split> splits = new ConcurrentHashMap<>();

  public CaseSelectors(SplittableRandom random) {
    this.random = random;
  }

  public void publish(Replanner.InForce inForce, ContractTerms rules) {
    Set<String> ruled = new HashSet<>(rules.eligibility().keySet());
    rules.groups().values().forEach(ruled::addAll);
    splits.keySet().retainAll(ruled);
    for (BoundTask task : inForce.tasks().values()) {
      Map<String, Double> shares = inForce.record().shares().get(task.id);
      if (shares != null && ruled.contains(task.id)) {
        ContractTerms.Eligibility cases = rules.eligibility().getOrDefault(task.id, UNCONDITIONAL);
        Basis basis = new Basis(shares, cases, task.ranking());
        Split before = splits.get(task.id);
        if (before == null || !before.basis().equals(basis)) {
          splits.put(task.id, split(basis, before == null ? Map.of() : before.selectors()));
        }
      }
    }
  }

  /** A case keeps its selector, so that deficits carry over. */
  private Split split(Basis basis, Map<Set<String>, Selector<String>> before) {
    Map<Set<String>, Map<String, Double>> cases =
        basis.eligibility().conditional().isEmpty()
            ? Map.of(Set.of(), basis.shares())
            : EligibilitySplit.split(basis.shares(), basis.eligibility(), basis.ranking());
    Map<Set<String>, Selector<String>> selectors = new HashMap<>();
    cases.forEach(
        (eligible, shares) -> {
          if (shares.values().stream().anyMatch(share -> share > 0)) {
            Selector<String> selector =
                Objects.requireNonNullElseGet(
                    before.get(eligible), () -> new Selector<>(random.split()));
            selector.publish(shares);
            selectors.put(eligible, selector);
          }
        });
    return new Split(basis, selectors);
  }

  /** The task as the call sees it. A case that the plan does not know follows the task's shares. */
  public BoundTask narrow(BoundTask task, Narrowing to) {
    Split split = to.pinned() ? null : splits.get(task.id);
    if (split == null) {
      return task.narrowed(to, task.selector());
    }
    Set<String> eligible = new HashSet<>(split.basis().eligibility().conditional());
    eligible.retainAll(to.allowed());
    return task.narrowed(to, split.selectors().getOrDefault(eligible, task.selector()));
  }
}
