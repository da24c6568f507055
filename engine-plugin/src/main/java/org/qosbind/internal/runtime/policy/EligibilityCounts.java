package org.qosbind.internal.runtime.policy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;

/** The stored cases of one definition's choices, and those not stored yet. Thread-safe. */
public final class EligibilityCounts {
  private static final int MOST_PENDING = 256;

  /** Stored as JSON. A group's counts stand under the first of its tasks by id. */
  public record Stored(Map<String, CaseCounts> tasks) {}

  public final SharedDocument<Stored> cell;
  private final Map<String, Map<Set<String>, Long>> pending = new HashMap<>();

  EligibilityCounts(String scope) {
    cell =
        new SharedDocument<>(new Store.Address(scope, "cases"), Stored.class, new Stored(Map.of()));
  }

  public synchronized void count(String task, Set<String> eligible, long choices) {
    Map<Set<String>, Long> cases = pending.computeIfAbsent(task, key -> new HashMap<>());
    if (cases.size() < MOST_PENDING || cases.containsKey(eligible)) {
      cases.merge(eligible, choices, Long::sum);
    }
  }

  public void flush(Store store, long now, long halfLife) {
    Map<String, Map<Set<String>, Long>> batch = take();
    if (batch.isEmpty()) {
      return;
    }
    try {
      cell.update(
          store,
          stored -> {
            Map<String, CaseCounts> tasks = new TreeMap<>(stored.tasks());
            batch.forEach(
                (task, more) ->
                    tasks.put(
                        task,
                        tasks.getOrDefault(task, CaseCounts.NONE).absorb(more, now, halfLife)));
            return new Stored(tasks);
          });
    } catch (RuntimeException e) {
      batch.forEach((task, cases) -> cases.forEach((eligible, n) -> count(task, eligible, n)));
      throw e;
    }
  }

  private synchronized Map<String, Map<Set<String>, Long>> take() {
    Map<String, Map<Set<String>, Long>> batch = Map.copyOf(pending);
    pending.clear();
    return batch;
  }

  /** The problem with the counted cases in place of the declared ones. */
  public Problem applyTo(Problem declared) {
    Map<String, CaseCounts> counts = cell.get().tasks();
    if (counts.isEmpty()) {
      return declared;
    }
    ContractTerms rules = declared.goals().rules();
    Map<String, String> leaders = new HashMap<>();
    for (List<String> group : rules.groups().values()) {
      group.forEach(task -> leaders.put(task, new TreeSet<>(group).first()));
    }
    Map<String, ContractTerms.Eligibility> counted = new HashMap<>(rules.eligibility());
    counted.replaceAll(
        (task, cases) ->
            counts.getOrDefault(leaders.getOrDefault(task, task), CaseCounts.NONE).over(cases));
    return new Problem(
        declared.composition(),
        declared.tasks(),
        declared.goals().withRules(rules.withEligibility(counted)));
  }
}
