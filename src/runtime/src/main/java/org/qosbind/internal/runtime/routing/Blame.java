package org.qosbind.internal.runtime.routing;

import java.util.Set;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.runtime.task.BoundTask;

/** Decides whose fault a failure is, from the request's other attempts. */
final class Blame {
  private Blame() {}

  /**
   * One request counts once against a provider. One that has failed everywhere counts against
   * nobody, so its earlier failures are taken back.
   *
   * @param failedBefore the candidates of the request's earlier attempts
   * @return whether a failure of this attempt counts against its provider
   */
  static boolean settle(
      BoundTask task, String candidate, Outcome outcome, Set<String> failedBefore) {
    if (failedBefore.isEmpty()) {
      return true;
    }
    task.pool.retries.repeated(outcome != Outcome.ANSWERED);
    if (failedBefore.contains(candidate)) {
      return false;
    }
    boolean everywhere =
        (outcome == Outcome.FAILED || outcome == Outcome.REJECTED)
            && task.slots().values().stream()
                .filter(slot -> slot.candidate().maxShare() > 0 && !task.record(slot).drained())
                .map(slot -> slot.candidate().id())
                .allMatch(id -> id.equals(candidate) || failedBefore.contains(id));
    if (everywhere) {
      failedBefore.stream()
          .filter(task.slots()::containsKey)
          .forEach(id -> task.provider(id).pardon(task.now()));
    }
    return !everywhere;
  }
}
