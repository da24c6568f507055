package org.qosbind.internal.runtime.store;

import java.util.HashMap;
import java.util.Map;

/** A batch of counts by key. */
public record Counts<K>(Map<K, Long> byKey) implements WriteBehind.Batch<Counts<K>> {
  public Counts() {
    this(new HashMap<>());
  }

  public void add(K key, long count) {
    byKey.merge(key, count, Long::sum);
  }

  public long get(K key) {
    return byKey.getOrDefault(key, 0L);
  }

  @Override
  public boolean isEmpty() {
    return byKey.isEmpty();
  }

  @Override
  public void addAll(Counts<K> other) {
    other.byKey.forEach(this::add);
  }
}
