package org.qosbind.camunda.internal.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Rules;

/** The stored cases of one definition's choices, and those not stored yet. Thread-safe. */
final class CaseBook {
  private static final int MOST_PENDING = 256;

  /** Stored as JSON. A group's counts stand under the first of its tasks by id. */
  record Stored(Map<String, CaseCounts> tasks) {}

  final Cell<Stored> cell;
  private final Map<String, Map<Set<String>, Long>> pending = new HashMap<>();

  CaseBook(String scope) {
    cell = new Cell<>(new Store.Address(scope, "cases"), Stored.class, new Stored(Map.of()));
  }

  synchronized void count(String task, Set<String> eligible, long choices) {
    Map<Set<String>, Long> cases = pending.computeIfAbsent(task, key -> new HashMap<>());
    if (cases.size() < MOST_PENDING || cases.containsKey(eligible)) {
      cases.merge(eligible, choices, Long::sum);
    }
  }

  void flush(Store store, long now, long halfLife) {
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
  Problem applyTo(Problem declared) {
    Map<String, CaseCounts> counts = cell.get().tasks();
    if (counts.isEmpty()) {
      return declared;
    }
    Rules rules = declared.goals().rules();
    Map<String, String> leaders = new HashMap<>();
    for (List<String> group : rules.groups().values()) {
      group.forEach(task -> leaders.put(task, new TreeSet<>(group).first()));
    }
    Map<String, Rules.Eligibility> counted = new HashMap<>(rules.eligibility());
    counted.replaceAll(
        (task, cases) ->
            counts.getOrDefault(leaders.getOrDefault(task, task), CaseCounts.NONE).over(cases));
    return new Problem(
        declared.composition(),
        declared.tasks(),
        declared.goals().withRules(rules.withEligibility(counted)));
  }
}
