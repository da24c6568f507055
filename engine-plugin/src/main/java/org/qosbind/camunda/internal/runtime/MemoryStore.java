package org.qosbind.camunda.internal.runtime;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A store that lasts as long as the JVM: for an engine without our tables, and for simulations. */
public final class MemoryStore implements Store {
  private final Map<String, Map<String, Document>> documents = new HashMap<>();

  @Override
  public synchronized List<Document> load(Set<String> scopes) {
    return changes(scopes, Map.of());
  }

  @Override
  public synchronized List<Document> changes(Set<String> scopes, Map<Key, Long> known) {
    return scopes.stream()
        .flatMap(scope -> documents.getOrDefault(scope, Map.of()).values().stream())
        .filter(document -> document.revision() != known.getOrDefault(document.key(), 0L))
        .toList();
  }

  @Override
  public synchronized Document write(Document document) {
    return documents
        .computeIfAbsent(document.key().scope(), scope -> new HashMap<>())
        .merge(
            document.key().name(),
            document,
            (stored, next) -> stored.revision() == next.revision() - 1 ? next : stored);
  }

  @Override
  public void link(String definitionId, Set<String> scopes) {}

  /** It cannot see which definitions are deployed, so it keeps everything. */
  @Override
  public Set<String> sweep(Set<String> loaded) {
    return Set.of();
  }
}
