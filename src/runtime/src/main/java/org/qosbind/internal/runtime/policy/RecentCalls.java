package org.qosbind.internal.runtime.policy;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.runtime.store.Counts;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;

/** Where one definition's latest calls went, on all nodes. Thread-safe. */
public final class RecentCalls {
  private static final long STORE_EVERY_MILLIS = 2000;
  private static final double HALF_LIFE_MILLIS = 10_000;

  /** Where calls are rare, this many earlier ones stay, however old they are. */
  private static final double LEAST_KEPT = 50;

  /** Faded counts by task and candidate. Stored as JSON, so its components' names are a format. */
  record Faded(long at, Map<String, Map<String, Double>> byTask) {
    Faded plus(Counts<Place> calls, long now) {
      Map<String, Map<String, Double>> changed = new HashMap<>();
      calls
          .byKey()
          .forEach(
              (place, count) ->
                  changed
                      .computeIfAbsent(place.task(), task -> fade(task, now))
                      .merge(place.candidate(), (double) count, Double::sum));
      byTask.forEach(changed::putIfAbsent);
      return new Faded(now, changed);
    }

    private Map<String, Double> fade(String task, long now) {
      Map<String, Double> counts = of(task);
      double byAge = Math.pow(2, -Math.max(0, now - at) / HALF_LIFE_MILLIS);
      double factor = Math.max(byAge, Math.min(1, LEAST_KEPT / sum(counts)));
      counts.replaceAll((candidate, count) -> factor * count);
      counts.values().removeIf(count -> count < 0.01);
      return counts;
    }

    private Map<String, Double> of(String task) {
      return new HashMap<>(byTask.getOrDefault(task, Map.of()));
    }
  }

  private final WriteBehind<Faded, Counts<Place>> calls;
  private long storedAt;

  RecentCalls(String scope) {
    Store.Address address = new Store.Address(scope, "recent");
    calls =
        new WriteBehind<>(
            new SharedDocument<>(address, Faded.class, new Faded(0, Map.of())), Counts::new);
  }

  SharedDocument<?> document() {
    return calls.document;
  }

  public void add(String task, String candidate) {
    calls.add(counts -> counts.add(new Place(task, candidate), 1));
  }

  /** These counts are only shown, so they are stored less often than the others. */
  void flush(Store store, long now) {
    if (Math.abs(now - storedAt) >= STORE_EVERY_MILLIS && !calls.isEmpty()) {
      calls.write(store, (stored, counts) -> stored.plus(counts, now));
      storedAt = now;
    }
  }

  /** Each candidate's share; empty before the task's first call. */
  public Map<String, Double> shares(String task) {
    Map<String, Double> shares =
        calls.read(
            stored -> stored.of(task),
            (sums, counts) -> {
              counts.byKey().entrySet().stream()
                  .filter(each -> each.getKey().task().equals(task))
                  .forEach(
                      each ->
                          sums.merge(
                              each.getKey().candidate(), (double) each.getValue(), Double::sum));
              return sums;
            });
    double total = sum(shares);
    shares.replaceAll((id, count) -> count / total);
    return shares;
  }

  private static double sum(Map<String, Double> counts) {
    return counts.values().stream().mapToDouble(count -> count).sum();
  }
}
