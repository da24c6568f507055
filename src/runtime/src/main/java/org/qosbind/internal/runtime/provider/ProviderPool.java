package org.qosbind.internal.runtime.provider;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Age;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.runtime.definition.TaskOrigin;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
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

  public final CapacityTracker capacity;
  public final DrainClaims drains;

  public final RetryBudget retries = new RetryBudget();

  final CallingThreads threads = new CallingThreads();
  private final String scope;
  private final Tuning tuning;
  private final Map<String, Provider> providers = new ConcurrentHashMap<>();
  private final Set<Provider> ejected = new CopyOnWriteArraySet<>();
  private final Set<Provider> drained = new CopyOnWriteArraySet<>();

  /** The same providers, for picks to go through without allocating. */
  private volatile Provider[] known = {};

  private final AtomicLong changes = new AtomicLong();

  public ProviderPool(String scope, boolean listed, Tuning tuning) {
    this.scope = scope;
    this.listed = listed;
    this.tuning = tuning;
    capacity = new CapacityTracker(scope, changes::incrementAndGet);
    drains = new DrainClaims(scope);
  }

  public static String scope(TaskOrigin origin, @Nullable String service) {
    String tenant = origin.definition().tenant();
    return service == null
        ? "task-" + Digest.of(tenant, origin.key(), origin.task())
        : "service-" + Digest.of(tenant, service);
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
    return provider != null ? provider : add(name);
  }

  private synchronized Provider add(String name) {
    Provider provider = providers.computeIfAbsent(name, key -> new Provider(this, name, tuning));
    known = providers.values().toArray(Provider[]::new);
    return provider;
  }

  public @Nullable Provider find(String name) {
    return providers.get(name);
  }

  public Set<Provider> ejected() {
    return ejected;
  }

  /** Looks at the open calls, and returns whether the policy alone decides about the next call. */
  public boolean review(long now) {
    boolean calm = ejected.isEmpty() && drained.isEmpty();
    for (Provider provider : known) {
      provider.review(now);
      calm &= !provider.isRestricted(now) && !provider.load.isUnsettled();
    }
    return calm;
  }

  /** Whether some provider's times are not what plans expect. */
  public boolean isUnsettled() {
    for (Provider provider : known) {
      if (provider.load.isUnsettled()) {
        return true;
      }
    }
    return false;
  }

  /** Whether some provider is being ramped up, or has throttled calls. */
  public boolean hasLimits(long now) {
    for (Provider provider : known) {
      if (provider.hasLimit(now)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a call would stay within what was learned of the provider. */
  public boolean hasRoom(String name, long now) {
    Provider provider = providers.get(name);
    return provider == null
        || !provider.hasLimit(now)
        || (provider.slowStart.hasRoom(now) && provider.throttler.hasRoom(capacity.part(now), now));
  }

  /** Counts a call against those limits. */
  public void take(String name, long now) {
    for (Provider provider : known) {
      boolean taken = provider.name.equals(name);
      if (provider.slowStart.restricts(now)) {
        provider.slowStart.offered(taken, now);
      }
      if (taken) {
        provider.throttler.take(now);
      }
    }
  }

  /** Notes whether a provider is now ejected or drained. */
  void update(Provider provider) {
    include(ejected, provider, provider.ejected());
    include(drained, provider, provider.record().drained());
  }

  private static void include(Set<Provider> set, Provider provider, boolean included) {
    if (included) {
      set.add(provider);
    } else {
      set.remove(provider);
    }
  }

  void changed() {
    changes.incrementAndGet();
  }

  /** Grows whenever a provider's record or the settled rate of calls changes. */
  public long changes() {
    return changes.get();
  }

  public void flush(Store store, long now) {
    long calls = providers.values().stream().mapToLong(provider -> provider.record().calls()).sum();
    Age age = new Age(now, calls, tuning.halfLife().toMillis());
    providers.values().forEach(provider -> provider.flush(store, age));
    capacity.flush(store, now);
  }

  @Override
  public @Nullable SharedDocument<?> document(String name) {
    return name.startsWith(PROVIDER)
        ? provider(name).document()
        : DocumentScope.super.document(name);
  }

  @Override
  public Stream<SharedDocument<?>> documents() {
    return Stream.concat(
        Stream.of(capacity.document(), drains.document),
        providers.values().stream().map(Provider::document));
  }
}
