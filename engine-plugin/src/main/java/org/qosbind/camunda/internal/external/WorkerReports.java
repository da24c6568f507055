package org.qosbind.camunda.internal.external;

import java.lang.reflect.Method;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.cmd.CompleteExternalTaskCmd;
import org.camunda.bpm.engine.impl.cmd.ExternalTaskCmd;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskBpmnErrorCmd;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskCmd;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskFailureCmd;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.call.Judgement;
import org.qosbind.camunda.internal.call.WorkerEvidence;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.meter.Metering;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.support.FaultLog;

/** Ends a call when its worker completes the task, or reports a failure or a business error. */
public final class WorkerReports extends CommandInterceptor {
  private static final String ACTIVITY = "observe an external task";
  private static final Method VALIDATE =
      PrivateField.method(ExternalTaskCmd.class, "validateInput");
  private static final PrivateField TASK_ID =
      PrivateField.field(ExternalTaskCmd.class, "externalTaskId");
  private static final PrivateField WORKER_ID =
      PrivateField.field(HandleExternalTaskCmd.class, "workerId");

  private final Routers routers;

  public WorkerReports(Routers routers) {
    this.routers = routers;
  }

  static boolean isReport(Command<?> command) {
    return command instanceof CompleteExternalTaskCmd
        || command instanceof HandleExternalTaskFailureCmd
        || command instanceof HandleExternalTaskBpmnErrorCmd;
  }

  @Override
  public <T> T execute(Command<T> command) {
    WorkerCall current =
        isReport(command) ? FaultLog.TASKS.get(ACTIVITY, () -> accepted(command)) : null;
    if (current == null) {
      return next.execute(command);
    }
    ExternalTaskEntity task = current.task;
    FaultLog.TASKS.run(ACTIVITY, current::timeInBatch);
    Call call = current.reported();
    boolean failure = command instanceof HandleExternalTaskFailureCmd;
    if (!failure) {
      FaultLog.TASKS.run(ACTIVITY, current::goBack);
    }
    Judgement judgement = Judgement.open(task.getExecution(), call, routers);
    T result;
    try {
      judgement.end(WorkerEvidence.in(command));
      result = next.execute(command);
    } finally {
      judgement.close();
    }
    if (failure && waits(task)) {
      FaultLog.TASKS.run(
          ACTIVITY,
          () -> {
            current.awaitRetry();
            WorkerRetries.afterFailure(task.getId());
          });
    }
    return result;
  }

  /** Null unless the task is bound and the engine will take the report. */
  private @Nullable WorkerCall accepted(Command<?> command) {
    WorkerCall current =
        TASK_ID.get(command) instanceof String id ? WorkerCall.find(id, routers) : null;
    return current != null && isValid(command, current.task) ? current : null;
  }

  /**
   * Repeats the engine's checks beforehand, since its refusal could not be told from a listener's
   * fault.
   */
  private boolean isValid(Command<?> command, ExternalTaskEntity task) {
    try {
      PrivateField.call(VALIDATE, command);
      Context.getProcessEngineConfiguration()
          .getCommandCheckers()
          .forEach(checker -> checker.checkUpdateProcessInstanceById(task.getProcessInstanceId()));
    } catch (ProcessEngineException refused) {
      return false;
    }
    return !task.isSuspended() && WORKER_ID.get(command).equals(task.getWorkerId());
  }

  private static boolean waits(ExternalTaskEntity task) {
    return !Context.getCommandContext().getDbEntityManager().isDeleted(task);
  }

  /**
   * Runs outside the transaction. When a report rolls back, it stores that the call is over, so
   * that no other node counts it again, or blames the provider when the lock expires.
   */
  public CommandInterceptor afterRollback() {
    return new CommandInterceptor() {
      @Override
      public <T> T execute(Command<T> command) {
        try {
          return next.execute(command);
        } catch (RuntimeException e) {
          if (isReport(command)
              && Context.getCommandContext() == null
              && TASK_ID.get(command) instanceof String id
              && routers.runtime().calls.hasEnded(id)) {
            FaultLog.TASKS.run(ACTIVITY, () -> next.execute(context -> storeEnd(id)));
          }
          throw e;
        }
      }
    };
  }

  private boolean storeEnd(String externalTaskId) {
    WorkerCall current = WorkerCall.find(externalTaskId, routers);
    if (current != null) {
      current.write();
      // This takes along what the call has cost, as the worker may report again to any node.
      new Metering(routers).resumed(current.task.getExecution());
    }
    return current != null;
  }
}
