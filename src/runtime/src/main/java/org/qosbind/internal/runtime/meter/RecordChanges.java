package org.qosbind.internal.runtime.meter;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qosbind.internal.runtime.meter.InstanceRecord.Field;

/**
 * An instance's record within one transaction, with the changes told apart by what a rollback does.
 */
final class RecordChanges {
  /** By then, every node knows that an unsaved record has been taken in. */
  private static final long REMEMBERED_MILLIS = 600_000;

  /** All that is known, with the changes. */
  final InstanceRecord all;

  /** Time that has passed and money that is spent. */
  final InstanceRecord lasting = new InstanceRecord();

  /** Where the instance stands. */
  private final InstanceRecord provisional = new InstanceRecord();

  private final Set<String> removed = new HashSet<>();

  RecordChanges(InstanceRecord stored) {
    all = stored;
  }

  void add(InstanceRecord more, boolean lasts) {
    all.merge(more);
    (lasts ? lasting : provisional).merge(more);
  }

  void add(Field key, String name, double value, boolean lasts) {
    String entry = key.of(name);
    all.merge(entry, value);
    (lasts ? lasting : provisional).merge(entry, value);
  }

  /** For an entry that merges by its greatest value. A part that others keep may bring it back. */
  void remove(Field key, String name) {
    String entry = key.of(name);
    all.remove(entry);
    lasting.remove(entry);
    provisional.remove(entry);
    removed.add(entry);
  }

  /** Takes in each of the entries once, however many transactions and nodes are offered it. */
  void takeIn(List<UnsavedRecords.Entry> unsaved, long now) {
    all.takenInBefore(now - REMEMBERED_MILLIS).stream()
        .filter(id -> unsaved.stream().noneMatch(entry -> entry.id().equals(id)))
        .forEach(id -> remove(Field.TAKEN_IN, id));
    for (UnsavedRecords.Entry entry : unsaved) {
      if (Double.isNaN(all.get(Field.TAKEN_IN, entry.id()))) {
        InstanceRecord more = new InstanceRecord();
        entry.record().forEach(more::merge);
        more.merge(Field.TAKEN_IN.of(entry.id()), (double) now);
        add(more, false);
      }
    }
  }

  /** Applies all changes to a part of the stored record. */
  void applyTo(InstanceRecord part) {
    removed.forEach(part::remove);
    part.merge(lasting);
    part.merge(provisional);
  }
}
