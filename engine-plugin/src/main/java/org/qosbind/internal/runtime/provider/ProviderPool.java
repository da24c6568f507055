package org.qosbind.internal.runtime.provider;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.support.Digest;
import org.qosbind.internal.runtime.support.Tuning;

/**
 * The providers of one catalog service of a tenant, or of one task in all versions of a process. A
 * provider appears here with its first call or update. Thread-safe.
 */
public final class ProviderPool implements DocumentScope {
  private static final String PROVIDER = "provider-";

  /** Whether the candidates come from the catalog. */
  public final boolean listed;

  /** Whether the background thread keeps it current. If not, its next user loads it again. */
  public volatile boolean followed;

  public final CapacityTracker capacity;

  private final String scope;
  private final Tuning tuning;
  private final Map<String, Provider> providers = new ConcurrentHashMap<>();
  private final Set<Provider> ejected = new CopyOnWriteArraySet<>();
  private final Set<Provider> drained = new CopyOnWriteArraySet<>();
  private final AtomicLong changes = new AtomicLong();

  ProviderPool(String scope, boolean listed, Tuning tuning) {
    this.scope = scope;
    this.listed = listed;
    this.tuning = tuning;
    capacity = new CapacityTracker(scope, changes::incrementAndGet);
  }

  static String scope(DefinitionSource source, String task, @Nullable String service) {
    return service == null
        ? "task-" + Digest.of(source.tenant(), source.key(), task)
        : "service-" + Digest.of(source.tenant(), service);
  }

  @Override
  public String scope() {
    return scope;
  }

  /** An inline candidate with a new endpoint is a new provider. */
  public String nameOf(Candidate candidate) {
    return PROVIDER + Digest.of(candidate.id(), listed ? "" : candidate.endpoint());
  }

  public Provider provider(String name) {
    Provider provider = providers.get(name);
    return provider != null
        ? provider
        : providers.computeIfAbsent(name, key -> new Provider(this, name, tuning));
  }

  public @Nullable Provider find(String name) {
    return providers.get(name);
  }

  public Collection<Provider> providers() {
    return providers.values();
  }

  public Set<Provider> ejected() {
    return ejected;
  }

  void mark(Provider provider, boolean isEjected) {
    if (isEjected) {
      ejected.add(provider);
    } else {
      ejected.remove(provider);
    }
  }

  void markDrained(Provider provider, boolean isDrained) {
    if (isDrained) {
      drained.add(provider);
    } else {
      drained.remove(provider);
    }
  }

  /** Whether no provider is ejected or drained. */
  public boolean allInUse() {
    return ejected.isEmpty() && drained.isEmpty();
  }

  void changed() {
    changes.incrementAndGet();
  }

  /** Grows whenever a provider's record or the settled rate of calls changes. */
  public long changes() {
    return changes.get();
  }

  @Override
  public @Nullable SharedDocument<?> cell(String name) {
    if (name.equals(CapacityTracker.NAME)) {
      return capacity.document;
    }
    return name.startsWith(PROVIDER) ? provider(name).document : null;
  }

  @Override
  public Stream<SharedDocument<?>> cells() {
    return Stream.concat(
        Stream.of(capacity.document), providers.values().stream().map(p -> p.document));
  }
}
