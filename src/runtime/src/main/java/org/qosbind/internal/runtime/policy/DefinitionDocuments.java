package org.qosbind.internal.runtime.policy;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.traffic.Traffic;
import org.qosbind.internal.runtime.budget.BudgetOutlook;
import org.qosbind.internal.runtime.meter.InstanceDocuments;
import org.qosbind.internal.runtime.store.Counts;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.runtime.support.Digest;

/** The stored documents of one definition, and the counts that are not stored yet. Thread-safe. */
public final class DefinitionDocuments implements DocumentScope {
  /** Counted frequencies fade with time, so they are written this often even without traffic. */
  private static final long FADE_EVERY_MILLIS = 60_000;

  /**
   * Calls that took a substitute. Stored as JSON, so its components' names are a format.
   *
   * @param broken those that could not keep a promise
   */
  public record Substitutions(long calls, long broken) {
    private Substitutions plus(Counts<Boolean> byKept) {
      return new Substitutions(
          calls + byKept.get(true) + byKept.get(false), broken + byKept.get(false));
    }
  }

  public final SharedDocument<PolicyRecord> policy;
  public final SharedDocument<BudgetOutlook.All> paces;
  public final WriteBehind<Traffic, Counts<String>> traffic;
  public final EligibilityCounts cases;
  public final RecentCalls recent;
  public final InstanceDocuments instances;

  private final String scope;
  private final WriteBehind<Substitutions, Counts<Boolean>> substitutions;
  private long trafficStoredAt;

  public DefinitionDocuments(String definitionId) {
    scope = "definition-" + Digest.of(definitionId);
    policy = document("policy", PolicyRecord.class, PolicyRecord.NONE);
    paces = document("paces", BudgetOutlook.All.class, BudgetOutlook.All.NONE);
    traffic = new WriteBehind<>(document("traffic", Traffic.class, Traffic.NONE), Counts::new);
    cases = new EligibilityCounts(scope);
    recent = new RecentCalls(scope);
    instances = new InstanceDocuments(scope);
    var stored = document("substitutions", Substitutions.class, new Substitutions(0, 0));
    substitutions = new WriteBehind<>(stored, Counts::new);
  }

  private <T> SharedDocument<T> document(String name, Class<T> type, T empty) {
    return new SharedDocument<>(new Store.Address(scope, name), type, empty);
  }

  public void substituted(boolean keptPromises) {
    substitutions.add(counts -> counts.add(keptPromises, 1));
  }

  public Substitutions substitutions() {
    return substitutions.read(stored -> stored, Substitutions::plus);
  }

  /** Stores the counts. The model is null if it has mistakes. */
  public void flush(Store store, @Nullable ProcessModel model, long now, long halfLife) {
    substitutions.flush(store, Substitutions::plus);
    recent.flush(store, now);
    cases.flush(store, now, halfLife);
    instances.flush(store, traffic.document.get().arrivalRate(now).orElse(Double.NaN), now);
    boolean fades =
        now - trafficStoredAt >= FADE_EVERY_MILLIS && !traffic.document.get().settled().isEmpty();
    if (model != null && (fades || !traffic.isEmpty())) {
      traffic.write(store, (stored, counts) -> stored.absorb(model, counts.byKey(), now, halfLife));
      trafficStoredAt = now;
    }
  }

  @Override
  public String scope() {
    return scope;
  }

  @Override
  public Stream<SharedDocument<?>> documents() {
    return Stream.concat(
        Stream.of(
            policy,
            paces,
            traffic.document,
            cases.document(),
            recent.document(),
            substitutions.document),
        instances.documents());
  }
}
