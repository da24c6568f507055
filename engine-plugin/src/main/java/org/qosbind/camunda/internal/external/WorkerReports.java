package org.qosbind.camunda.internal.external;

import java.util.Map;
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
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.call.Reports;

/** Ends a call when its worker completes the task, or reports a failure or a business error. */
public final class WorkerReports extends CommandInterceptor {
  private static final String ACTIVITY = "observe an external task";

  private final ExternalCalls calls;
  private final PrivateField taskId = PrivateField.field(ExternalTaskCmd.class, "externalTaskId");
  private final PrivateField workerId = PrivateField.field(HandleExternalTaskCmd.class, "workerId");

  private record Report(ExternalTaskEntity task, ExternalCall call, ExternalCalls.Ending ending) {}

  public WorkerReports(ExternalCalls calls) {
    this.calls = calls;
  }

  private static boolean isReport(Command<?> command) {
    return command instanceof CompleteExternalTaskCmd
        || command instanceof HandleExternalTaskFailureCmd
        || command instanceof HandleExternalTaskBpmnErrorCmd;
  }

  @Override
  public <T> T execute(Command<T> command) {
    Report report = isReport(command) ? Guard.get(ACTIVITY, () -> accepted(command)) : null;
    if (report == null) {
      return next.execute(command);
    }
    ExternalTaskEntity task = report.task();
    boolean failure = command instanceof HandleExternalTaskFailureCmd;
    if (!failure) {
      calls.answered(task, report.call());
    }
    Reports reports = Reports.open(task.getExecution());
    T result;
    try {
      result = next.execute(command);
    } finally {
      Map<String, Double> reported = reports.close();
      if (report.call().phase() == ExternalCall.Phase.RUNNING) {
        // The model can turn a failure into a business error, which ends the task.
        Guard.run(ACTIVITY, () -> report.ending().observe(failure && waits(task), reported));
      }
    }
    if (failure && waits(task)) {
      Guard.run(ACTIVITY, () -> prepareRetry(task, report.call()));
    }
    return result;
  }

  /** Null unless the task is bound and the engine will take the report. */
  private @Nullable Report accepted(Command<?> command) {
    ExternalTaskEntity task = task(command);
    ExternalCall call = task == null ? null : calls.current(task);
    return task != null && call != null && isValid(command, task)
        ? new Report(task, call, calls.ending(task, call))
        : null;
  }

  private @Nullable ExternalTaskEntity task(Command<?> command) {
    return taskId.get(command) instanceof String id ? ExternalCalls.find(id) : null;
  }

  /** The engine's own checks, ahead of it: later, a refusal looks like a fault in a listener. */
  private boolean isValid(Command<?> command, ExternalTaskEntity task) {
    try {
      PrivateField.call(ExternalTaskCmd.class, "validateInput", command);
      Context.getProcessEngineConfiguration()
          .getCommandCheckers()
          .forEach(checker -> checker.checkUpdateProcessInstanceById(task.getProcessInstanceId()));
    } catch (ProcessEngineException refused) {
      return false;
    }
    return !task.isSuspended() && workerId.get(command).equals(task.getWorkerId());
  }

  private static boolean waits(ExternalTaskEntity task) {
    return !Context.getCommandContext().getDbEntityManager().isDeleted(task);
  }

  /** A worker often reports a failure because completing threw. Its provider is not to blame. */
  private void prepareRetry(ExternalTaskEntity task, ExternalCall call) {
    ExternalCall retry =
        switch (call.phase()) {
          case RUNNING, FAILED -> calls.reroute(task, call);
          case WAITING, ANSWERED -> calls.repeat(task, call);
        };
    retry.write(task.getExecution());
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
              && taskId.get(command) instanceof String id
              && calls.ended(id) != null) {
            Guard.run(ACTIVITY, () -> next.execute(context -> storeEnd(id)));
          }
          throw e;
        }
      }
    };
  }

  private boolean storeEnd(String externalTaskId) {
    ExternalTaskEntity task = ExternalCalls.find(externalTaskId);
    ExternalCall call = task == null ? null : calls.current(task);
    if (task == null || call == null) {
      return false;
    }
    call.write(task.getExecution());
    return true;
  }
}
