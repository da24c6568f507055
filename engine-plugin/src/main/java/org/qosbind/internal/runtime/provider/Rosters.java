package org.qosbind.internal.runtime.provider;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.support.Tuning;

/** One roster for each scope, for as long as a definition in memory holds it. Thread-safe. */
public final class Rosters {
  private final Tuning tuning;
  private final Cache<String, ProviderPool> rosters =
      Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

  public Rosters(Tuning tuning) {
    this.tuning = tuning;
  }

  public ProviderPool of(DefinitionSource source, String task, @Nullable String service) {
    return rosters.get(
        ProviderPool.scope(source, task, service),
        scope -> new ProviderPool(scope, service != null, tuning));
  }

  /** Notes which rosters the background thread keeps current from now on. */
  public void follow(Set<ProviderPool> followed) {
    rosters.asMap().values().forEach(roster -> roster.followed = followed.contains(roster));
  }
}
