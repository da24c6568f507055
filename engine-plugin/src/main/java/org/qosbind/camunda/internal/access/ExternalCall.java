package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.TreeSet;
import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.worker.BatchPlace;

/**
 * Where an external task stands. It is kept in a local variable of the task, so that every node can
 * end a call that another began, and it goes with the task even if the plugin is removed.
 *
 * @param previous the call that a worker had before this one, until a worker gets this one. Its
 *     report can still come
 * @param probe whether it waits for an ejected candidate on purpose
 * @param place in the last fetch, if that had several tasks
 */
public record ExternalCall(
    CallState state,
    ExpressionNotes notes,
    @Nullable CallState previous,
    boolean probe,
    @Nullable BatchPlace place) {
  private static final String PROBE = "probe";
  private static final String BATCH = "batch";

  /** With the other parts, the text stays within a variable's column. */
  private static final int MOST_NOTES = 200;

  public static final String VARIABLE = "qosbind.call";

  public ExternalCall(CallState state, ExpressionNotes notes, @Nullable CallState previous) {
    this(state, notes, previous, false, null);
  }

  public static boolean isExternal(ActivityImpl task) {
    return task.getActivityBehavior() instanceof ExternalTaskActivityBehavior;
  }

  /** Null for a task that began without a choice, as before the plugin was added. */
  public static @Nullable ExternalCall read(ExecutionEntity execution) {
    return execution.getVariableLocal(VARIABLE) instanceof String text ? parse(text) : null;
  }

  public static ExternalCall parse(String text) {
    String[] parts = text.split(" ", -1);
    List<String> head = ListCodec.split(parts[0]);
    CallState state =
        new CallState(
            head.get(0),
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
    String mark = head.size() > 1 ? head.get(1) : "";
    BatchPlace place =
        mark.equals(BATCH)
            ? new BatchPlace(
                head.get(2),
                Integer.parseInt(head.get(3)),
                head.get(4),
                Long.parseLong(head.get(5)))
            : null;
    ExpressionNotes notes = new ExpressionNotes(new TreeSet<>(ListCodec.split(parts[1])));
    return new ExternalCall(state, notes, previous, mark.equals(PROBE), place);
  }

  /** Earlier releases read only the first of these words, so nodes of both can work together. */
  private List<String> head() {
    String candidate = state.candidateId();
    if (probe) {
      return List.of(candidate, PROBE);
    }
    return place == null
        ? List.of(candidate)
        : List.of(
            candidate,
            BATCH,
            place.batch(),
            Integer.toString(place.position()),
            place.before(),
            Long.toString(place.answers()));
  }

  public void write(ExecutionEntity execution) {
    String text =
        String.join(
            " ",
            ListCodec.join(head()),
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
