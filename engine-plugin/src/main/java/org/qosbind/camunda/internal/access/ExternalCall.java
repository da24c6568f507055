package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.TreeSet;
import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.routing.CallState;

/**
 * Where an external task stands. It is kept in a local variable of the task, so that every node can
 * end a call that another began, and it goes with the task even if the plugin is removed.
 *
 * @param previous the call that a worker had before this one, until a worker gets this one. Its
 *     report can still come
 */
public record ExternalCall(CallState state, ExpressionNotes notes, @Nullable CallState previous) {
  /** With the other parts, the text stays within a variable's column. */
  private static final int MOST_NOTES = 200;

  public static final String VARIABLE = "qosbind.call";

  public static boolean isExternal(ActivityImpl task) {
    return task.getActivityBehavior() instanceof ExternalTaskActivityBehavior;
  }

  /** Null for a task that began without a choice, as before the plugin was added. */
  public static @Nullable ExternalCall read(ExecutionEntity execution) {
    if (!(execution.getVariableLocal(VARIABLE) instanceof String text)) {
      return null;
    }
    String[] parts = text.split(" ", -1);
    CallState state =
        new CallState(
            ListCodec.split(parts[0]).get(0),
            ListCodec.split(parts[2]),
            CallState.Phase.valueOf(parts[3]),
            Integer.parseInt(parts[4]),
            Long.parseLong(parts[5]));
    CallState previous =
        parts.length <= 6
            ? null
            : new CallState(
                ListCodec.split(parts[6]).get(0),
                state.failed(),
                CallState.Phase.valueOf(parts[7]),
                state.number(),
                Long.parseLong(parts[8]));
    return new ExternalCall(
        state, new ExpressionNotes(new TreeSet<>(ListCodec.split(parts[1]))), previous);
  }

  public void write(ExecutionEntity execution) {
    String text =
        String.join(
            " ",
            ListCodec.join(List.of(state.candidateId())),
            ListCodec.join(
                notes.words().size() <= MOST_NOTES ? notes.words() : ExpressionNotes.TOO_MANY),
            ListCodec.join(ListCodec.newest(state.failed())),
            state.phase().name(),
            Integer.toString(state.number()),
            Long.toString(state.startedAt()));
    if (previous != null) {
      text +=
          " %s %s %s"
              .formatted(
                  ListCodec.join(List.of(previous.candidateId())),
                  previous.phase().name(),
                  previous.startedAt());
    }
    TaskVariables.storeQuietly(execution, VARIABLE, text);
  }
}
