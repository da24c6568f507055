package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.function.Consumer;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.history.event.HistoricVariableUpdateEventEntity;
import org.camunda.bpm.engine.impl.history.event.HistoryEvent;
import org.camunda.bpm.engine.impl.history.event.HistoryEventProcessor;
import org.camunda.bpm.engine.impl.history.event.HistoryEventTypes;
import org.camunda.bpm.engine.impl.history.producer.HistoryEventProducer;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Writes choices as historic variables, at the history levels that keep variables. The endpoint is
 * left out, since it can hold credentials.
 */
public final class ChoiceHistory {
  private static final String GROUP = "qosbind.restart.";

  private ChoiceHistory() {}

  /** A variable of the task's activity instance, which a restart does not copy. */
  public static void record(ExecutionEntity execution, Choice choice) {
    write(
        execution,
        TaskVariables.CANDIDATE,
        choice.candidateId(),
        event -> {
          event.setScopeActivityInstanceId(execution.getActivityInstanceId());
          event.setExecutionId(null);
          event.setInitial(false);
        });
  }

  /**
   * Keeps a group's candidate for a restart of the instance, which gets it as a variable.
   *
   * @param pin with the task whose call tied the group
   */
  public static void recordPin(ExecutionEntity instance, String group, Place pin) {
    String text = ListCodec.join(List.of(pin.task(), pin.candidate()));
    Place inherited = inheritedPin(instance, group);
    if (inherited == null) {
      write(instance, name(group), text, event -> event.setInitial(true));
    } else if (!inherited.candidate().equals(pin.candidate())) {
      instance.setVariableLocal(name(group), text);
    }
  }

  /** What {@link #recordPin} kept in the instance that this one is a restart of, if any. */
  public static @Nullable Place inheritedPin(ExecutionEntity instance, String group) {
    List<String> words =
        instance.getVariableLocal(name(group)) instanceof String text
            ? ListCodec.split(text)
            : List.of();
    return words.size() == 2 ? new Place(words.get(0), words.get(1)) : null;
  }

  private static String name(String group) {
    return GROUP + InstanceVariables.key(group);
  }

  private static void write(
      ExecutionEntity execution,
      String name,
      String value,
      Consumer<HistoricVariableUpdateEventEntity> change) {
    ProcessEngineConfigurationImpl engine = Context.getProcessEngineConfiguration();
    Columns.requireText(name, value);
    VariableInstanceEntity variable = TaskVariables.detached(execution, name, value);
    if (!engine
        .getHistoryLevel()
        .isHistoryEventProduced(HistoryEventTypes.VARIABLE_INSTANCE_CREATE, variable)) {
      return;
    }
    variable.setId(engine.getIdGenerator().getNextId());
    HistoryEventProcessor.processHistoryEvents(
        new HistoryEventProcessor.HistoryEventCreator() {
          @Override
          public HistoryEvent createHistoryEvent(HistoryEventProducer producer) {
            HistoryEvent event = producer.createHistoricVariableCreateEvt(variable, execution);
            if (event instanceof HistoricVariableUpdateEventEntity update) {
              change.accept(update);
            }
            return event;
          }
        });
  }
}
