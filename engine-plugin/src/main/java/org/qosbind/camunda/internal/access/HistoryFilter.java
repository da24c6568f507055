package org.qosbind.camunda.internal.access;

import org.camunda.bpm.engine.impl.history.event.HistoricVariableUpdateEventEntity;
import org.camunda.bpm.engine.impl.history.event.HistoryEvent;
import org.camunda.bpm.engine.impl.history.handler.CompositeDbHistoryEventHandler;
import org.camunda.bpm.engine.impl.history.handler.HistoryEventHandler;

/**
 * Keeps our stored variables from all history handlers. We write them past the engine's listeners,
 * but a migration makes events, and so does a worker that sends back what it fetched. It has the
 * type of the engine's own handler, since other plugins cast that to add theirs.
 */
public final class HistoryFilter extends CompositeDbHistoryEventHandler {
  public HistoryFilter(HistoryEventHandler next) {
    historyEventHandlers.clear();
    historyEventHandlers.add(next);
  }

  @Override
  public void handleEvent(HistoryEvent event) {
    if (!(event instanceof HistoricVariableUpdateEventEntity update
        && OwnVariables.isOwnId(update.getVariableInstanceId()))) {
      super.handleEvent(event);
    }
  }
}
