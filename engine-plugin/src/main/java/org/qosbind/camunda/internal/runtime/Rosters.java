package org.qosbind.camunda.internal.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One roster for each scope, for as long as a definition in memory holds it. Thread-safe. */
final class Rosters {
  private final Tuning tuning;
  private final Cache<String, Roster> rosters =
      Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

  Rosters(Tuning tuning) {
    this.tuning = tuning;
  }

  Roster of(DefinitionSource source, String task, @Nullable String service) {
    return rosters.get(
        Roster.scope(source, task, service), scope -> new Roster(scope, service != null, tuning));
  }

  /** Notes which rosters the background thread keeps current from now on. */
  void follow(Set<Roster> followed) {
    rosters.asMap().values().forEach(roster -> roster.followed = followed.contains(roster));
  }
}
