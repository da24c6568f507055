package org.qosbind.internal.runtime.provider;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;

/**
 * Keeps two nodes from draining a pool's last two providers at the same time. Each provider has a
 * document of its own, so no write would conflict. A node therefore first claims its drain in this
 * one document, and drops the claim once the provider's document has the drain.
 */
public final class DrainClaims {
  /** A node that crashes leaves its claim behind. */
  private static final long EXPIRY_MILLIS = 60_000;

  /** When each provider was claimed. Stored as JSON, so its components' names are a format. */
  record Claims(Map<String, Long> since) {}

  final SharedDocument<Claims> document;

  DrainClaims(String scope) {
    Store.Address address = new Store.Address(scope, "drains");
    document = new SharedDocument<>(address, Claims.class, new Claims(Map.of()));
  }

  /**
   * Adds a claim.
   *
   * @param check gets the claimed providers, and throws to refuse. It must read the providers'
   *     documents afresh, since a claim that it does not get may have become a drain
   */
  public void claim(Store store, String provider, long now, Consumer<Set<String>> check) {
    document.update(
        store,
        stored -> {
          Map<String, Long> since = new HashMap<>(stored.since());
          since.values().removeIf(time -> Math.abs(now - time) > EXPIRY_MILLIS);
          check.accept(since.keySet());
          since.put(provider, now);
          return new Claims(since);
        });
  }

  public void release(Store store, String provider) {
    document.update(
        store,
        stored -> {
          Map<String, Long> since = new HashMap<>(stored.since());
          since.remove(provider);
          return new Claims(since);
        });
  }
}
