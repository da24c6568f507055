package org.qosbind.camunda.internal.external;

import org.camunda.bpm.engine.impl.cmd.ExternalTaskCmd;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskCmd;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.worker.Workers;

/**
 * Notes when the report of any task returns, since its worker begins the batch's next call only
 * then. It runs outside the transaction, so that the engine's own time is no part of that call.
 */
public final class WorkerBatches extends CommandInterceptor {
  private static final PrivateField TASK_ID =
      PrivateField.field(ExternalTaskCmd.class, "externalTaskId");
  private static final PrivateField WORKER_ID =
      PrivateField.field(HandleExternalTaskCmd.class, "workerId");

  private final Workers workers;

  public WorkerBatches(Workers workers) {
    this.workers = workers;
  }

  @Override
  public <T> T execute(Command<T> command) {
    if (!WorkerReports.isReport(command)) {
      return next.execute(command);
    }
    try {
      return next.execute(command);
    } finally {
      if (WORKER_ID.get(command) instanceof String worker
          && TASK_ID.get(command) instanceof String task) {
        FaultLog.TASKS.run(
            "time a worker's batch", () -> workers.batches.returned(worker, task, workers.now()));
      }
    }
  }
}
