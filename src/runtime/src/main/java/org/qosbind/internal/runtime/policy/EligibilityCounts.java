package org.qosbind.internal.runtime.policy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.store.Counts;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;

/** How often one definition's picks have found which candidates eligible. Thread-safe. */
public final class EligibilityCounts {
  /** Bounds the memory between two writes, for all tasks together. */
  private static final int MOST_PENDING = 4096;

  /** Stored as JSON. A group's counts stand under the first of its tasks by id. */
  record Stored(Map<String, CaseCounts> tasks) {}

  private record Case(String task, Set<String> eligible) {}

  private final WriteBehind<Stored, Counts<Case>> cases;

  EligibilityCounts(String scope) {
    Store.Address address = new Store.Address(scope, "cases");
    cases =
        new WriteBehind<>(
            new SharedDocument<>(address, Stored.class, new Stored(Map.of())), Counts::new);
  }

  public SharedDocument<?> document() {
    return cases.document;
  }

  public void count(String task, Set<String> eligible) {
    Case seen = new Case(task, eligible);
    cases.add(
        counts -> {
          if (counts.byKey().size() < MOST_PENDING || counts.get(seen) > 0) {
            counts.add(seen, 1);
          }
        });
  }

  void flush(Store store, long now, long halfLife) {
    cases.flush(store, (stored, counts) -> absorb(stored, counts, now, halfLife));
  }

  private static Stored absorb(Stored stored, Counts<Case> counts, long now, long halfLife) {
    Map<String, Map<Set<String>, Long>> byTask = new HashMap<>();
    counts
        .byKey()
        .forEach(
            (seen, n) ->
                byTask.computeIfAbsent(seen.task, key -> new HashMap<>()).put(seen.eligible, n));
    Map<String, CaseCounts> tasks = new TreeMap<>(stored.tasks());
    byTask.forEach(
        (task, more) ->
            tasks.put(task, tasks.getOrDefault(task, CaseCounts.NONE).absorb(more, now, halfLife)));
    return new Stored(tasks);
  }

  /** The problem with the counted cases in place of the declared ones. */
  public Problem applyTo(Problem declared) {
    Map<String, CaseCounts> counts = cases.document.get().tasks();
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
        (task, stated) ->
            counts.getOrDefault(leaders.getOrDefault(task, task), CaseCounts.NONE).over(stated));
    return new Problem(
        declared.composition(),
        declared.tasks(),
        declared.goals().withRules(rules.withEligibility(counted)));
  }
}
