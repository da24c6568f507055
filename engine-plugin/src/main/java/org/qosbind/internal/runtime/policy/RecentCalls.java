package org.qosbind.internal.runtime.policy;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;

/** Where one definition's latest calls went, on all nodes. Thread-safe. */
public final class RecentCalls {
  private static final long STORE_EVERY = 2000;
  private static final double HALF_LIFE = 10_000;

  /** Where calls are rare, this many earlier ones stay, however old they are. */
  private static final double LEAST_KEPT = 50;

  /** Faded counts by task and candidate. Stored as JSON, so its components' names are a format. */
  record Counts(long at, Map<String, Map<String, Double>> byTask) {
    static final Counts NONE = new Counts(0, Map.of());

    Counts plus(Map<String, Map<String, Double>> calls, long now) {
      Map<String, Map<String, Double>> all = new HashMap<>(byTask);
      calls.forEach(
          (task, added) -> {
            Map<String, Double> faded = new HashMap<>(byTask.getOrDefault(task, Map.of()));
            double byAge = Math.pow(2, -Math.max(0, now - at) / HALF_LIFE);
            double factor = Math.max(byAge, Math.min(1, LEAST_KEPT / sum(faded)));
            faded.replaceAll((candidate, count) -> factor * count);
            faded.values().removeIf(count -> count < 0.01);
            added.forEach((candidate, count) -> faded.merge(candidate, count, Double::sum));
            all.put(task, faded);
          });
      return new Counts(now, all);
    }
  }

  final SharedDocument<Counts> cell;
  private Map<String, Map<String, Double>> pending = new HashMap<>();
  private long storedAt;

  RecentCalls(String scope) {
    cell = new SharedDocument<>(new Store.Address(scope, "recent"), Counts.class, Counts.NONE);
  }

  public synchronized void add(String task, String candidate) {
    pending.computeIfAbsent(task, key -> new HashMap<>()).merge(candidate, 1.0, Double::sum);
  }

  /** These counts are only shown, so a batch that cannot be stored is dropped. */
  public void flush(Store store, long now) {
    Map<String, Map<String, Double>> calls =
        Math.abs(now - storedAt) < STORE_EVERY ? Map.of() : take();
    if (!calls.isEmpty()) {
      storedAt = now;
      cell.update(store, counts -> counts.plus(calls, now));
    }
  }

  private synchronized Map<String, Map<String, Double>> take() {
    if (pending.isEmpty()) {
      return Map.of();
    }
    Map<String, Map<String, Double>> calls = pending;
    pending = new HashMap<>();
    return calls;
  }

  /** Each candidate's share; empty before the task's first call. */
  public synchronized Map<String, Double> shares(String task) {
    Map<String, Double> shares = new HashMap<>(cell.get().byTask().getOrDefault(task, Map.of()));
    pending
        .getOrDefault(task, Map.of())
        .forEach((id, count) -> shares.merge(id, count, Double::sum));
    double total = sum(shares);
    shares.replaceAll((id, count) -> count / total);
    return shares;
  }

  private static double sum(Map<String, Double> counts) {
    return counts.values().stream().mapToDouble(count -> count).sum();
  }
}
