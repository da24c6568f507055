package org.qosbind.internal.runtime.routing;

import java.util.function.Predicate;
import org.qosbind.internal.runtime.provider.Backlog.Witness;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.BoundTask.Slot;

/** Ejects a candidate whose external tasks no worker fetches, so that its calls never fail. */
final class UnpolledTopics {
  private UnpolledTopics() {}

  /** Notes a new external task, and looks up those of the task's candidates that are overdue. */
  static void queued(
      SharePicker picker, String candidate, String execution, Predicate<String> unfetched) {
    BoundTask task = picker.task();
    long now = task.now();
    for (Slot slot : task.slots().values()) {
      Provider provider = task.pool.find(slot.provider());
      if (provider != null) {
        review(picker, slot, provider, now, unfetched);
      }
    }
    Slot slot = task.slots().get(candidate);
    if (slot != null) {
      Provider provider = task.pool.provider(slot.provider());
      provider.backlog.watch(new Witness(execution, now, now, provider.calls()));
    }
  }

  private static void review(
      SharePicker picker, Slot slot, Provider provider, long now, Predicate<String> unfetched) {
    BoundTask task = picker.task();
    long patience = provider.patience(task.stated(slot));
    Witness overdue = provider.backlog.takeOverdue(now, patience);
    // A worker that finishes other calls is only behind.
    if (overdue == null
        || provider.calls() != overdue.calls()
        || !unfetched.test(overdue.execution())) {
      return;
    }
    // If no candidate has a worker, ejecting this one would help no task.
    if (provider.ejected() || hasAlternative(picker, slot, now - patience / 2)) {
      // The waiting tasks serve as probes, so none is due before the next review.
      provider.abandon(now, now + 2 * patience, task.label(slot.candidate().id()));
    }
    provider.backlog.watch(
        new Witness(overdue.execution(), overdue.created(), now, overdue.calls()));
  }

  private static boolean hasAlternative(SharePicker picker, Slot slot, long before) {
    BoundTask task = picker.task();
    return task.slots().values().stream()
        .filter(other -> !other.equals(slot) && picker.works(other.candidate().id()))
        .map(other -> task.pool.provider(other.provider()))
        .anyMatch(other -> !other.backlog.silent(before, other.calls()));
  }
}
