package org.qosbind.internal.runtime.routing;

import java.util.function.Predicate;
import org.qosbind.internal.runtime.provider.Backlog.Witness;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.routing.BoundTask.Slot;

/** Ejects a candidate whose external tasks no worker fetches, so that its calls never fail. */
public final class UnpolledTopics {
  private UnpolledTopics() {}

  /** Notes a new external task, and looks up those of the task's candidates that are overdue. */
  public static void queued(
      BoundTask task, String candidate, String execution, long now, Predicate<String> unfetched) {
    for (Slot slot : task.slots().values()) {
      Provider provider = task.pool.find(slot.provider());
      if (provider != null) {
        review(task, slot, provider, now, unfetched);
      }
    }
    Slot slot = task.slots().get(candidate);
    if (slot != null) {
      Provider provider = task.pool.provider(slot.provider());
      provider.backlog.watch(new Witness(execution, now, now, provider.calls()));
    }
  }

  private static void review(
      BoundTask task, Slot slot, Provider provider, long now, Predicate<String> unfetched) {
    long patience = provider.patience(task.stated(slot));
    Witness overdue = provider.backlog.takeOverdue(now, patience);
    // A worker that finishes other calls is only behind.
    if (overdue == null
        || provider.calls() != overdue.calls()
        || !unfetched.test(overdue.execution())) {
      return;
    }
    // Where all workers rest, no candidate is better than another.
    if (provider.ejected() || hasAlternative(task, slot, now - patience / 2)) {
      // The waiting tasks serve as probes, so none is due before the next review.
      provider.abandon(now, now + 2 * patience, task.label(slot.candidate().id()));
    }
    provider.backlog.watch(
        new Witness(overdue.execution(), overdue.created(), now, overdue.calls()));
  }

  private static boolean hasAlternative(BoundTask task, Slot slot, long before) {
    return task.slots().values().stream()
        .filter(other -> !other.equals(slot) && task.works(other.candidate().id()))
        .map(other -> task.pool.provider(other.provider()))
        .anyMatch(other -> !other.backlog.silent(before, other.calls()));
  }
}
