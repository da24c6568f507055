package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Set;
import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.core.variable.mapping.value.ParameterValueProvider;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.routing.CallState;

/**
 * Where an external task stands. It is kept in a local variable of the task, so that every node can
 * end a call that another began, and it goes with the task even if the plugin is removed.
 *
 * @param inputs see {@link Pick#inputs}
 */
public record ExternalCall(CallState state, Set<String> inputs) {
  public static final String VARIABLE = "qosbind.call";

  private static final PrivateField TOPIC =
      PrivateField.field(ExternalTaskActivityBehavior.class, "topicNameValueProvider");

  public static boolean isExternal(ActivityImpl task) {
    return task.getActivityBehavior() instanceof ExternalTaskActivityBehavior;
  }

  public static ParameterValueProvider topic(ActivityImpl task) {
    return (ParameterValueProvider) TOPIC.get(task.getActivityBehavior());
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
    return new ExternalCall(state, Set.copyOf(ListCodec.split(parts[1])));
  }

  public void write(ExecutionEntity execution) {
    String text =
        String.join(
            " ",
            ListCodec.join(List.of(state.candidateId())),
            ListCodec.join(ListCodec.fit(inputs) ? inputs : Pick.ALL_INPUTS),
            ListCodec.join(ListCodec.newest(state.failed())),
            state.phase().name(),
            Integer.toString(state.number()),
            Long.toString(state.startedAt()));
    TaskVariables.storeQuietly(execution, VARIABLE, text);
  }
}
