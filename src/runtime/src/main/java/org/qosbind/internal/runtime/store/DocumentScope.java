package org.qosbind.internal.runtime.store;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.store.Store.Document;

/** This node's copy of the documents in one scope of the store. */
public interface DocumentScope {
  String scope();

  /** Null for a name that only a later release knows. */
  default @Nullable SharedDocument<?> document(String name) {
    return documents().filter(document -> document.key.name().equals(name)).findAny().orElse(null);
  }

  Stream<SharedDocument<?>> documents();

  /** Reads all that is stored in these scopes. */
  static void load(Store store, Collection<? extends DocumentScope> scopes) {
    Map<String, DocumentScope> byName = byName(scopes);
    deliver(store.load(byName.keySet()), byName);
  }

  /** Reads what other nodes have changed. */
  static void pull(Store store, Collection<? extends DocumentScope> scopes) {
    Map<Store.Address, Long> known = new HashMap<>(4 * scopes.size());
    scopes.stream()
        .flatMap(DocumentScope::documents)
        .filter(document -> document.revision() > 0)
        .forEach(document -> known.put(document.key, document.revision()));
    Map<String, DocumentScope> byName = byName(scopes);
    deliver(store.changes(byName.keySet(), known), byName);
  }

  private static Map<String, DocumentScope> byName(Collection<? extends DocumentScope> scopes) {
    return scopes.stream().collect(Collectors.toMap(DocumentScope::scope, scope -> scope));
  }

  private static void deliver(List<Document> documents, Map<String, DocumentScope> byName) {
    for (Document stored : documents) {
      DocumentScope scope = byName.get(stored.key().scope());
      SharedDocument<?> copy = scope == null ? null : scope.document(stored.key().name());
      if (copy != null) {
        copy.accept(stored);
      }
    }
  }
}
