package org.qosbind.camunda.internal.meter;

import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.entitymanager.DbEntityManager;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.CachedDbEntity;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.DbEntityCache;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.DbEntityState;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.jobexecutor.FailedJobListener;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.JobEntity;
import org.camunda.bpm.engine.impl.persistence.entity.MessageEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.JobRetries;
import org.qosbind.camunda.internal.meter.MeteredInstance.Until;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Tells the meter of jobs that are created or fail, for which the engine calls no listener. An
 * asynchronous start event has none at all until its job runs.
 */
public final class JobMetering extends CommandInterceptor {
  private final Metering metering;

  /** Whether any process that may be measured has an asynchronous step. */
  volatile boolean possible;

  public JobMetering(Metering metering) {
    this.metering = metering;
  }

  @Override
  public <T> T execute(Command<T> command) {
    if (command instanceof FailedJobListener listener) {
      FaultLog.TASKS.run(CommandMeters.ACTIVITY, () -> failed(JobRetries.failedJob(listener)));
    }
    T result = next.execute(command);
    if (possible
        && Context.getCommandContext().getSessions().get(DbEntityManager.class)
            instanceof DbEntityManager entities) {
      FaultLog.TASKS.run(CommandMeters.ACTIVITY, () -> created(entities.getDbEntityCache()));
    }
    return result;
  }

  /**
   * The engine's note of the failure takes along what the run has spent, so that any node can retry
   * at once.
   */
  private void failed(@Nullable JobEntity job) {
    ExecutionEntity execution =
        job == null || job.getExecutionId() == null ? null : job.getExecution();
    if (job != null && execution != null) {
      metering.tell(
          execution, MeteredInstance.isWork(job) ? Until.QUEUED : Until.UNKNOWN, own -> {});
    }
  }

  private void created(DbEntityCache cache) {
    for (CachedDbEntity cached : cache.getCachedEntities()) {
      ExecutionEntity execution =
          cached.getEntityState() == DbEntityState.TRANSIENT
                  && cached.getEntity() instanceof MessageEntity job
                  && job.getExecutionId() != null
              ? job.getExecution()
              : null;
      if (execution != null && MeterHooks.isHooked(execution.getProcessDefinition())) {
        if (cache.isTransient(execution.getProcessInstance())) {
          metering.begin(execution.getProcessInstance());
        } else {
          metering.tell(execution, Until.UNKNOWN, own -> {});
        }
      }
    }
  }
}
