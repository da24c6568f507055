package org.qosbind.internal.runtime.budget;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Digest;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One engine's purses. Each stays in memory while a definition holds it. Thread-safe. */
public final class Purses {
  private static final Logger LOG = LoggerFactory.getLogger(Purses.class);

  final Budgeting settings;
  private final Cache<String, SpendingAccounts> held =
      Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

  public Purses(Budgeting settings) {
    this.settings = settings;
  }

  /** One that another version holds is not read again, since calls are being charged to it. */
  SpendingAccounts of(DefinitionSource source, Store store) {
    String scope = "budget-" + Digest.of(source.tenant(), source.key());
    SpendingAccounts known = held.getIfPresent(scope);
    if (known != null) {
      return known;
    }
    SpendingAccounts fresh = new SpendingAccounts(scope);
    try {
      DocumentScope.load(store, List.of(fresh));
    } catch (RuntimeException e) {
      LOG.warn("Earlier spending is unknown until it can be read: {}", Messages.cause(e));
    }
    return held.get(scope, key -> fresh);
  }

  /** For a deleted process, so that a later one with its key starts from what the store holds. */
  public void forget(SpendingAccounts purse) {
    held.asMap().remove(purse.scope(), purse);
  }
}
