package org.qosbind.internal.runtime.policy;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.traffic.Traffic;
import org.qosbind.internal.runtime.budget.BudgetOutlook;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Digest;

/** The stored documents of one definition, and the counts that are not stored yet. Thread-safe. */
public final class DefinitionDocuments implements DocumentScope {
  private static final long FORGET_EVERY = 60_000;

  /**
   * Calls that took a substitute. Stored as JSON, so its components' names are a format.
   *
   * @param broken those that could not keep a promise
   */
  public record Substitutions(long calls, long broken) {
    static final Substitutions NONE = new Substitutions(0, 0);

    Substitutions plus(long moreCalls, long moreBroken) {
      return new Substitutions(calls + moreCalls, broken + moreBroken);
    }
  }

  public final SharedDocument<PolicyRecord> policy;
  public final SharedDocument<Traffic> traffic;
  public final EligibilityCounts cases;
  public final RecentCalls recent;
  public final SharedDocument<BudgetOutlook.All> paces;
  private final String scope;
  private final Map<String, Long> pending = new HashMap<>();
  private final SharedDocument<Substitutions> substitutions;
  private Substitutions unstored = Substitutions.NONE;
  private Substitutions stored = Substitutions.NONE;
  private boolean storing;
  private long flushedAt;

  public DefinitionDocuments(String definitionId) {
    scope = "definition-" + Digest.of(definitionId);
    policy =
        new SharedDocument<>(
            new Store.Address(scope, "policy"), PolicyRecord.class, PolicyRecord.NONE);
    traffic =
        new SharedDocument<>(new Store.Address(scope, "traffic"), Traffic.class, Traffic.NONE);
    cases = new EligibilityCounts(scope);
    recent = new RecentCalls(scope);
    paces =
        new SharedDocument<>(
            new Store.Address(scope, "paces"), BudgetOutlook.All.class, BudgetOutlook.All.NONE);
    substitutions =
        new SharedDocument<>(
            new Store.Address(scope, "substitutions"), Substitutions.class, Substitutions.NONE);
  }

  public synchronized void substituted(boolean keptPromises) {
    unstored = unstored.plus(1, keptPromises ? 0 : 1);
  }

  public synchronized Substitutions substitutions() {
    // During a write, the cell may or may not hold the unstored ones yet.
    return (storing ? stored : substitutions.get()).plus(unstored.calls(), unstored.broken());
  }

  public void flushSubstitutions(Store store) {
    Substitutions batch = beginStoring();
    Substitutions written = Substitutions.NONE;
    try {
      if (batch.calls() > 0) {
        substitutions.update(store, known -> known.plus(batch.calls(), batch.broken()));
        written = batch;
      }
    } finally {
      endStoring(written);
    }
  }

  private synchronized Substitutions beginStoring() {
    storing = true;
    stored = substitutions.get();
    return unstored;
  }

  private synchronized void endStoring(Substitutions written) {
    storing = false;
    unstored = unstored.plus(-written.calls(), -written.broken());
  }

  public synchronized void count(Map<String, ? extends Number> counts, Set<String> wanted) {
    counts.forEach(
        (element, count) -> {
          if (wanted.contains(element)) {
            pending.merge(element, count.longValue(), Long::sum);
          }
        });
  }

  public void flush(Store store, ProcessModel model, long now, long halfLife) {
    Map<String, Long> counts = take();
    boolean forgets = now - flushedAt >= FORGET_EVERY && !traffic.get().settled().isEmpty();
    if (counts.isEmpty() && !forgets) {
      return;
    }
    try {
      traffic.update(store, stored -> stored.absorb(model, counts, now, halfLife));
      flushedAt = now;
    } catch (RuntimeException e) {
      count(counts, counts.keySet());
      throw e;
    }
  }

  private synchronized Map<String, Long> take() {
    Map<String, Long> counts = Map.copyOf(pending);
    pending.clear();
    return counts;
  }

  @Override
  public String scope() {
    return scope;
  }

  @Override
  public @Nullable SharedDocument<?> cell(String name) {
    return cells().filter(cell -> cell.key.name().equals(name)).findAny().orElse(null);
  }

  @Override
  public Stream<SharedDocument<?>> cells() {
    return Stream.of(policy, traffic, paces, cases.cell, recent.cell, substitutions);
  }
}
