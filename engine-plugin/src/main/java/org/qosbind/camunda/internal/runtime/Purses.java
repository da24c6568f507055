package org.qosbind.camunda.internal.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One engine's purses. Each stays in memory while a definition holds it. Thread-safe. */
final class Purses {
  private static final Logger LOG = LoggerFactory.getLogger(Purses.class);

  final Budgeting settings;
  private final Cache<String, Purse> held =
      Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

  Purses(Budgeting settings) {
    this.settings = settings;
  }

  /** One that another version holds is not read again, since calls are being charged to it. */
  Purse of(DefinitionSource source, Store store) {
    String scope = "budget-" + Digest.of(source.tenant(), source.key());
    Purse known = held.getIfPresent(scope);
    if (known != null) {
      return known;
    }
    Purse fresh = new Purse(scope);
    try {
      Shelf.load(store, List.of(fresh));
    } catch (RuntimeException e) {
      LOG.warn("Earlier spending is unknown until it can be read: {}", Messages.cause(e));
    }
    return held.get(scope, key -> fresh);
  }

  /** For a deleted process, so that a later one with its key starts from what the store holds. */
  void forget(Purse purse) {
    held.asMap().remove(purse.scope(), purse);
  }
}
