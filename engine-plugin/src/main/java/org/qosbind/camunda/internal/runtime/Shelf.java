package org.qosbind.camunda.internal.runtime;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.runtime.Store.Document;

/** This node's copy of one scope of the store. */
interface Shelf {
  String scope();

  /** The cell for a stored document; null for a name that only a later release knows. */
  @Nullable Cell<?> cell(String name);

  Stream<Cell<?>> cells();

  /** Replaces what the shelves hold by what is stored. */
  static void load(Store store, Collection<? extends Shelf> shelves) {
    Map<String, Shelf> byScope = byScope(shelves);
    List<Document> documents = store.load(byScope.keySet());
    shelves.stream().flatMap(Shelf::cells).forEach(Cell::clear);
    deliver(documents, byScope);
  }

  /** Takes in what other nodes have written. */
  static void pull(Store store, Collection<? extends Shelf> shelves) {
    Map<Store.Address, Long> known = new HashMap<>(4 * shelves.size());
    shelves.stream()
        .flatMap(Shelf::cells)
        .filter(cell -> cell.revision() > 0)
        .forEach(cell -> known.put(cell.key, cell.revision()));
    Map<String, Shelf> byScope = byScope(shelves);
    deliver(store.changes(byScope.keySet(), known), byScope);
  }

  private static Map<String, Shelf> byScope(Collection<? extends Shelf> shelves) {
    Map<String, Shelf> byScope = new HashMap<>(2 * shelves.size());
    shelves.forEach(shelf -> byScope.put(shelf.scope(), shelf));
    return byScope;
  }

  private static void deliver(List<Document> documents, Map<String, Shelf> byScope) {
    for (Document document : documents) {
      Shelf shelf = byScope.get(document.key().scope());
      Cell<?> cell = shelf == null ? null : shelf.cell(document.key().name());
      if (cell != null) {
        cell.accept(document);
      }
    }
  }
}
