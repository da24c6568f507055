package org.qosbind.camunda.internal.access;

import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.history.event.HistoricVariableUpdateEventEntity;
import org.camunda.bpm.engine.impl.history.event.HistoryEvent;
import org.camunda.bpm.engine.impl.history.event.HistoryEventProcessor;
import org.camunda.bpm.engine.impl.history.event.HistoryEventTypes;
import org.camunda.bpm.engine.impl.history.producer.HistoryEventProducer;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Writes a choice as a historic variable of the task's activity instance. The endpoint is left out,
 * since it can hold credentials.
 */
public final class ChoiceHistory {
  private ChoiceHistory() {}

  public static void record(ExecutionEntity execution, Choice choice) {
    ProcessEngineConfigurationImpl engine = Context.getProcessEngineConfiguration();
    VariableInstanceEntity variable =
        TaskVariables.detached(execution, TaskVariables.CANDIDATE, choice.candidateId());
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
              update.setScopeActivityInstanceId(execution.getActivityInstanceId());
              // A restart copies the root execution's historic variables into the new instance.
              update.setExecutionId(null);
              update.setInitial(false);
            }
            return event;
          }
        });
  }
}
