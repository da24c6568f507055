package org.qosbind.internal.runtime.meter;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;

/**
 * What transactions have spent but could not note in their instances, as when they were rolled
 * back. A transaction of our own could make one of the user's fail, so it waits here for the
 * instance's next one. Other nodes see it after a round. Thread-safe.
 */
public final class UnsavedRecords {
  /** Those of instances that are never heard of again make room for newer ones. */
  private static final int MOST = 500;

  /** Stored as JSON, so its components' names are a format. */
  public record Entry(String id, String instance, Map<String, Double> record) {}

  /** Oldest first. */
  record All(List<Entry> entries) {
    All with(Changes changes) {
      List<Entry> all =
          Stream.concat(entries.stream(), changes.added.stream())
              .filter(entry -> !changes.saved.contains(entry.id))
              .toList();
      return new All(all.subList(Math.max(0, all.size() - MOST), all.size()));
    }
  }

  private static final class Changes implements WriteBehind.Batch<Changes> {
    final Deque<Entry> added = new ArrayDeque<>();
    final Set<String> saved = new HashSet<>();

    @Override
    public boolean isEmpty() {
      return added.isEmpty() && saved.isEmpty();
    }

    @Override
    public void addAll(Changes other) {
      other.added.forEach(this::add);
      saved.addAll(other.saved);
    }

    void add(Entry entry) {
      added.add(entry);
      if (added.size() > MOST) {
        added.remove();
      }
    }
  }

  private final WriteBehind<All, Changes> changes;

  UnsavedRecords(String scope) {
    changes =
        new WriteBehind<>(
            new SharedDocument<>(
                new Store.Address(scope, "unsaved"), All.class, new All(List.of())),
            Changes::new);
  }

  SharedDocument<?> document() {
    return changes.document;
  }

  public void add(String instance, InstanceRecord record) {
    Entry entry =
        new Entry(
            Long.toString(UUID.randomUUID().getLeastSignificantBits() >>> 1, Character.MAX_RADIX),
            instance,
            Map.copyOf(record.entries()));
    changes.add(batch -> batch.add(entry));
  }

  /** Some may already be in the instance's record, which knows them by their ids. */
  public List<Entry> of(String instance) {
    return changes.read(
        stored -> stored.entries.stream().filter(entry -> entry.instance.equals(instance)).toList(),
        (found, batch) ->
            batch.added.isEmpty()
                ? found
                : Stream.concat(
                        found.stream(),
                        batch.added.stream().filter(entry -> entry.instance.equals(instance)))
                    .toList());
  }

  /** A transaction that noted these has committed. */
  public void saved(List<Entry> entries) {
    for (Entry entry : entries) {
      changes.add(
          batch -> {
            if (!batch.added.remove(entry)) {
              batch.saved.add(entry.id);
            }
          });
    }
  }

  void flush(Store store) {
    changes.flush(store, All::with);
  }
}
