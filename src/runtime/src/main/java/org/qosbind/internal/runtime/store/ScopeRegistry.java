package org.qosbind.internal.runtime.store;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Keeps one copy of each scope on a node, for as long as a definition uses it. Thread-safe. */
public final class ScopeRegistry {
  private record Entry(DocumentScope scope, Set<Object> users) {}

  @GuardedBy("this")
  private final Map<String, Entry> entries = new HashMap<>();

  public synchronized List<DocumentScope> all() {
    return entries.values().stream().map(Entry::scope).toList();
  }

  /**
   * The node's copies of some scopes, by name. A scope that it lacks is filled before anyone else
   * sees it, so only the sync thread ever changes a shared one.
   *
   * @param blanks an empty instance of each scope, by name
   * @param load fills blank scopes from the store; runs without the lock
   */
  public Map<String, DocumentScope> acquire(
      Object user, Map<String, DocumentScope> blanks, Consumer<List<DocumentScope>> load) {
    List<DocumentScope> missing =
        blanks.values().stream().filter(blank -> !join(user, blank.scope())).toList();
    if (!missing.isEmpty()) {
      load.accept(missing);
    }
    Map<String, DocumentScope> copies = new HashMap<>(blanks);
    copies.replaceAll((name, blank) -> register(user, blank));
    return copies;
  }

  private synchronized boolean join(Object user, String name) {
    Entry entry = entries.get(name);
    if (entry != null) {
      entry.users.add(user);
    }
    return entry != null;
  }

  private synchronized DocumentScope register(Object user, DocumentScope scope) {
    Entry entry = entries.computeIfAbsent(scope.scope(), name -> new Entry(scope, new HashSet<>()));
    entry.users.add(user);
    return entry.scope;
  }

  /** Drops the scopes that only this user had. Releasing twice does no harm. */
  public synchronized void release(Object user, Set<String> names) {
    for (String name : names) {
      Entry entry = entries.get(name);
      if (entry != null && entry.users.remove(user) && entry.users.isEmpty()) {
        entries.remove(name);
      }
    }
  }
}
