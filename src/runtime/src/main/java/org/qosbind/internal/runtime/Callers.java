package org.qosbind.internal.runtime;

import java.util.List;
import java.util.stream.Stream;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Digest;

/** The definitions that have steered one definition on any node. Some may no longer do so. */
final class Callers implements DocumentScope {
  /** Stored as JSON, so its components' names are a format. */
  record Ids(List<String> ids) {}

  private static final int MOST = 200;

  private final String scope;
  private final SharedDocument<Ids> document;

  Callers(String steeredId) {
    scope = "callers-" + Digest.of(steeredId);
    document = new SharedDocument<>(new Store.Address(scope, "ids"), Ids.class, new Ids(List.of()));
  }

  /** The newest last. */
  List<String> ids() {
    return document.get().ids;
  }

  /** For the sync thread. */
  void add(Store store, String callerId) {
    if (!ids().contains(callerId)) {
      document.update(
          store,
          stored ->
              new Ids(
                  Stream.concat(
                          stored.ids.stream().skip(Math.max(0, stored.ids.size() - MOST)),
                          Stream.of(callerId))
                      .distinct()
                      .toList()));
    }
  }

  @Override
  public String scope() {
    return scope;
  }

  @Override
  public Stream<SharedDocument<?>> documents() {
    return Stream.of(document);
  }
}
