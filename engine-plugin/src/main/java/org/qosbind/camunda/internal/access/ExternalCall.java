package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Set;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;

/**
 * Where an external task stands. It is kept in a local variable of the task, so that every node can
 * end a call that another began, and it goes with the task even if the plugin is removed.
 *
 * @param failed the candidates that failed, oldest first
 * @param number how often the task has been handed to a worker
 * @param startedAt when that last happened, or while it waits when its candidate was chosen, in
 *     epoch milliseconds on the plugin's clock
 */
public record ExternalCall(
    String candidateId,
    Set<String> inputs,
    List<String> failed,
    Phase phase,
    int number,
    long startedAt) {
  public static final String VARIABLE = "qosbind.call";

  /** A call is observed as it leaves {@code RUNNING}. The last two outlast a rollback. */
  public enum Phase {
    WAITING,
    RUNNING,
    ANSWERED,
    FAILED
  }

  public static ExternalCall waiting(Pick pick, long now) {
    Set<String> inputs = ListCodec.fit(pick.inputs()) ? pick.inputs() : Pick.ALL_INPUTS;
    return new ExternalCall(pick.choice().candidateId(), inputs, List.of(), Phase.WAITING, 0, now);
  }

  /** Null for a task that began without a choice, as before the plugin was added. */
  public static @Nullable ExternalCall read(ExecutionEntity execution) {
    if (!(execution.getVariableLocal(VARIABLE) instanceof String text)) {
      return null;
    }
    String[] parts = text.split(" ", -1);
    return new ExternalCall(
        ListCodec.split(parts[0]).get(0),
        Set.copyOf(ListCodec.split(parts[1])),
        ListCodec.split(parts[2]),
        Phase.valueOf(parts[3]),
        Integer.parseInt(parts[4]),
        Long.parseLong(parts[5]));
  }

  public void write(ExecutionEntity execution) {
    String text =
        String.join(
            " ",
            ListCodec.join(List.of(candidateId)),
            ListCodec.join(inputs),
            ListCodec.join(failed),
            phase.name(),
            Integer.toString(number),
            Long.toString(startedAt));
    TaskVariables.storeQuietly(execution, VARIABLE, text);
  }

  public ExternalCall in(Phase next) {
    return new ExternalCall(candidateId, inputs, failed, next, number, startedAt);
  }

  public ExternalCall started(long now) {
    return new ExternalCall(candidateId, inputs, failed, Phase.RUNNING, number + 1, now);
  }

  public ExternalCall movedTo(String nextCandidateId, List<String> allFailed, long now) {
    return new ExternalCall(nextCandidateId, inputs, allFailed, Phase.WAITING, number, now);
  }
}
