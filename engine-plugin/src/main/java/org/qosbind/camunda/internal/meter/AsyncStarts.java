package org.qosbind.camunda.internal.meter;

import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.entitymanager.DbEntityManager;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.DbEntityCache;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Begins to measure an instance whose start event is asynchronous. The engine calls no listener
 * until its first job runs, and that job may be late, or never succeed.
 */
public final class AsyncStarts extends CommandInterceptor {
  private final Metering metering;

  /** Whether any process with bound tasks has such a start event. */
  volatile boolean possible;

  public AsyncStarts(Metering metering) {
    this.metering = metering;
  }

  @Override
  public <T> T execute(Command<T> command) {
    T result = next.execute(command);
    if (possible
        && Context.getCommandContext().getSessions().get(DbEntityManager.class)
            instanceof DbEntityManager entities) {
      FaultLog.TASKS.run(CommandMeters.ACTIVITY, () -> beginAll(entities.getDbEntityCache()));
    }
    return result;
  }

  private void beginAll(DbEntityCache cache) {
    for (ExecutionEntity execution : cache.getEntitiesByType(ExecutionEntity.class)) {
      if (cache.isTransient(execution)
          && execution.isProcessInstanceExecution()
          && Definitions.isBound(execution.getProcessDefinition())) {
        metering.begin(execution);
      }
    }
  }
}
