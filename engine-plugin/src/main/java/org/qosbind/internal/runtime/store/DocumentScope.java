package org.qosbind.internal.runtime.store;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.store.Store.Document;

/** This node's copy of one scope of the store. */
public interface DocumentScope {
  String scope();

  /** The cell for a stored document; null for a name that only a later release knows. */
  @Nullable SharedDocument<?> cell(String name);

  Stream<SharedDocument<?>> cells();

  /** Replaces what the shelves hold by what is stored. */
  static void load(Store store, Collection<? extends DocumentScope> shelves) {
    Map<String, DocumentScope> byScope = byScope(shelves);
    List<Document> documents = store.load(byScope.keySet());
    shelves.stream().flatMap(DocumentScope::cells).forEach(SharedDocument::clear);
    deliver(documents, byScope);
  }

  /** Takes in what other nodes have written. */
  static void pull(Store store, Collection<? extends DocumentScope> shelves) {
    Map<Store.Address, Long> known = new HashMap<>(4 * shelves.size());
    shelves.stream()
        .flatMap(DocumentScope::cells)
        .filter(cell -> cell.revision() > 0)
        .forEach(cell -> known.put(cell.key, cell.revision()));
    Map<String, DocumentScope> byScope = byScope(shelves);
    deliver(store.changes(byScope.keySet(), known), byScope);
  }

  private static Map<String, DocumentScope> byScope(Collection<? extends DocumentScope> shelves) {
    Map<String, DocumentScope> byScope = new HashMap<>(2 * shelves.size());
    shelves.forEach(shelf -> byScope.put(shelf.scope(), shelf));
    return byScope;
  }

  private static void deliver(List<Document> documents, Map<String, DocumentScope> byScope) {
    for (Document document : documents) {
      DocumentScope shelf = byScope.get(document.key().scope());
      SharedDocument<?> cell = shelf == null ? null : shelf.cell(document.key().name());
      if (cell != null) {
        cell.accept(document);
      }
    }
  }
}
