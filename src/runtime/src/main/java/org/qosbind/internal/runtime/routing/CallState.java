package org.qosbind.internal.runtime.routing;

import java.util.List;

/**
 * Where a call stands. An engine stores this with a task that waits for a worker, so that any node
 * can go on with the call.
 *
 * @param failed the candidates that failed before, oldest first
 * @param number how often the task's call has been started
 * @param startedAt when that last happened, or while it waits when its candidate was picked, in
 *     epoch milliseconds on the plugin's clock
 */
public record CallState(
    String candidateId, List<String> failed, Phase phase, int number, long startedAt) {
  /** A call is observed as it leaves {@code RUNNING}. Engines store these names. */
  public enum Phase {
    WAITING,
    RUNNING,
    ANSWERED,
    FAILED
  }

  CallState started(long now) {
    return new CallState(candidateId, failed, Phase.RUNNING, number + 1, now);
  }

  public CallState in(Phase next) {
    return new CallState(candidateId, failed, next, number, startedAt);
  }
}
