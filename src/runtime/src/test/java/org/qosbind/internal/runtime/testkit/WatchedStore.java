package org.qosbind.internal.runtime.testkit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;

/** A store in memory that lets a test step in before each write. */
public final class WatchedStore implements Store {
  public volatile Consumer<Store.Document> beforeWrite = document -> {};

  private final Store memory = new MemoryStore();

  @Override
  public List<Store.Document> load(Set<String> scopes) {
    return memory.load(scopes);
  }

  @Override
  public List<Store.Document> changes(Set<String> scopes, Map<Store.Address, Long> known) {
    return memory.changes(scopes, known);
  }

  @Override
  public Store.Document write(Store.Document document) {
    beforeWrite.accept(document);
    return memory.write(document);
  }

  @Override
  public void link(String definitionId, Set<String> scopes) {
    memory.link(definitionId, scopes);
  }

  @Override
  public Set<String> sweep(Set<String> loaded) {
    return memory.sweep(loaded);
  }

  public void failWrites(Predicate<Store.Document> which) {
    beforeWrite =
        document -> {
          if (which.test(document)) {
            throw new IllegalStateException("read-only");
          }
        };
  }
}
