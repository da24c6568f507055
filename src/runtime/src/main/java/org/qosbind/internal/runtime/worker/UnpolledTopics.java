package org.qosbind.internal.runtime.worker;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.qosbind.internal.estimate.Ejection;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.routing.Recheck;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.BoundTask.Slot;

/**
 * Ejects a candidate whose external tasks no worker fetches, so that its calls never fail, and
 * restores it when its topic is polled again. Thread-safe.
 */
public final class UnpolledTopics {
  /** The last poll on this node, for the topics of such candidates only. */
  private final Map<String, Long> polls = new ConcurrentHashMap<>();

  public void polled(Collection<String> topics, long now) {
    if (!polls.isEmpty()) {
      topics.forEach(topic -> polls.replace(topic, now));
    }
  }

  /** When a candidate will count as unpolled, if a task has waited for it since that time. */
  static long deadline(BoundTask task, Slot slot, long waitingSince) {
    Provider provider = task.pool.provider(slot.provider());
    return Math.min(provider.backlog.missedAt(), after(task, slot, waitingSince, 1));
  }

  /** A worker that fetches or finishes other tasks is only behind. */
  private static long after(BoundTask task, Slot slot, long waitingSince, double ofPatience) {
    if (waitingSince == Long.MAX_VALUE) {
      return Long.MAX_VALUE;
    }
    Provider provider = task.pool.provider(slot.provider());
    long quietSince = Math.max(provider.backlog.lastSignOfLife(), provider.breaker.state().since());
    return Math.max(waitingSince, quietSince)
        + (long) (ofPatience * provider.patience(task.stated(slot)));
  }

  /**
   * Ejects the candidate if its time is up.
   *
   * @param waitingSince of each candidate's oldest waiting task; the end of time if it has none
   */
  static void judge(Recheck check, Slot slot, ToLongFunction<String> waitingSince) {
    BoundTask task = check.task();
    long now = task.now();
    String id = slot.candidate().id();
    if (now < deadline(task, slot, waitingSince.applyAsLong(id))) {
      return;
    }
    Provider provider = task.provider(id);
    // If no candidate has a worker, ejecting this one would help no task.
    if (provider.ejected() || hasAlternative(check, id, waitingSince)) {
      // A probe would only wait as well, so none is due for some time.
      provider.abandon(now, now + 2 * provider.patience(task.stated(slot)), task.label(id));
    }
    provider.backlog.forgetMisses();
  }

  private static boolean hasAlternative(
      Recheck check, String own, ToLongFunction<String> waitingSince) {
    BoundTask task = check.task();
    return task.slots().keySet().stream()
        .filter(id -> !id.equals(own) && check.works(id))
        .anyMatch(id -> task.now() < after(task, task.slot(id), waitingSince.applyAsLong(id), 0.5));
  }

  /** Whether any node has ejected it as unpolled: no other cause has so long a cool-down. */
  static boolean isUnpolled(Provider provider) {
    Ejection state = provider.breaker.state();
    return state.ejected() && state.until() - state.since() > provider.breaker.longestCoolDown();
  }

  /** Restores an unpolled provider if a worker has asked for its topic since. */
  void restoreIfPolled(Provider provider, String topic, long now) {
    long last = polls.computeIfAbsent(topic, key -> Long.MIN_VALUE);
    if (last >= provider.breaker.state().since() && provider.backlog.claimPoll()) {
      provider.restore(now);
    }
  }
}
