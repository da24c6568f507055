package org.qosbind.camunda.internal.runtime;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Candidate;

/**
 * The providers of one catalog service of a tenant, or of one task in all versions of a process. A
 * provider appears here with its first call or update. Thread-safe.
 */
final class Roster implements Shelf {
  private static final String PROVIDER = "provider-";

  /** Whether the candidates come from the catalog. */
  final boolean listed;

  /** Whether the background thread keeps it current. If not, its next user loads it again. */
  volatile boolean followed;

  final Meter meter;

  private final String scope;
  private final Tuning tuning;
  private final Map<String, Provider> providers = new ConcurrentHashMap<>();
  private final Set<Provider> ejected = new CopyOnWriteArraySet<>();
  private final Set<Provider> drained = new CopyOnWriteArraySet<>();
  private final AtomicLong changes = new AtomicLong();

  Roster(String scope, boolean listed, Tuning tuning) {
    this.scope = scope;
    this.listed = listed;
    this.tuning = tuning;
    meter = new Meter(scope, changes::incrementAndGet);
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
  String nameOf(Candidate candidate) {
    return PROVIDER + Digest.of(candidate.id(), listed ? "" : candidate.endpoint());
  }

  Provider provider(String name) {
    Provider provider = providers.get(name);
    return provider != null
        ? provider
        : providers.computeIfAbsent(name, key -> new Provider(this, name, tuning));
  }

  @Nullable Provider find(String name) {
    return providers.get(name);
  }

  Collection<Provider> providers() {
    return providers.values();
  }

  Set<Provider> ejected() {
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
  boolean allInUse() {
    return ejected.isEmpty() && drained.isEmpty();
  }

  void changed() {
    changes.incrementAndGet();
  }

  /** Grows whenever a provider's record or the settled rate of calls changes. */
  long changes() {
    return changes.get();
  }

  @Override
  public @Nullable Cell<?> cell(String name) {
    if (name.equals(Meter.NAME)) {
      return meter.cell;
    }
    return name.startsWith(PROVIDER) ? provider(name).cell : null;
  }

  @Override
  public Stream<Cell<?>> cells() {
    return Stream.concat(Stream.of(meter.cell), providers.values().stream().map(p -> p.cell));
  }
}
