package org.qosbind.internal.runtime.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.w3c.dom.Document;

/** A store that lasts as long as the JVM: for an engine without our tables, and for simulations. */
public final class MemoryStore implements Store {
  @GuardedBy("this")
  private final Map<String, Map<String, Document>> documents = new HashMap<>();

  @GuardedBy("this")
  private final Map<String, Set<String>> links = new HashMap<>();

  private final UnaryOperator<Set<String>> deletedAmong;

  /** For definitions that are never deleted. */
  public MemoryStore() {
    this(ids -> Set.of());
  }

  /** Asks the function which of some definitions have been deleted. */
  public MemoryStore(UnaryOperator<Set<String>> deletedAmong) {
    this.deletedAmong = deletedAmong;
  }

  @Override
  public synchronized List<Document> load(Set<String> scopes) {
    return changes(scopes, Map.of());
  }

  @Override
  public synchronized List<Document> changes(Set<String> scopes, Map<Address, Long> known) {
    List<Document> found = new ArrayList<>();
    for (String scope : scopes) {
      found.addAll(documents.getOrDefault(scope, Map.of()).values());
    }
    found.removeIf(document -> document.revision() == known.getOrDefault(document.key(), 0L));
    return found;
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
  public synchronized void link(String definitionId, Set<String> scopes) {
    links.computeIfAbsent(definitionId, id -> new HashSet<>()).addAll(scopes);
  }

  @Override
  public Set<String> sweep(Set<String> loaded) {
    Set<String> known = new HashSet<>(loaded);
    synchronized (this) {
      known.addAll(links.keySet());
    }
    // Outside the lock, since it may wait for a connection that a loading thread holds.
    Set<String> deleted = new HashSet<>(deletedAmong.apply(known));
    synchronized (this) {
      Set<String> unused = new HashSet<>();
      deleted.forEach(id -> unused.addAll(links.getOrDefault(id, Set.of())));
      links.keySet().removeAll(deleted);
      links.values().forEach(unused::removeAll);
      documents.keySet().removeAll(unused);
    }
    deleted.retainAll(loaded);
    return deleted;
  }
}
