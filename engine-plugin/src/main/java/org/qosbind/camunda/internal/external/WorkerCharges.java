package org.qosbind.camunda.internal.external;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.cmd.FetchExternalTasksCmd;
import org.camunda.bpm.engine.impl.cmd.LockExternalTaskCmd;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Charges an external task's call when a worker gets the task. It runs outside the transaction:
 * only then is it known who won the task, and a refused task's error handler cannot spoil a fetch.
 */
public final class WorkerCharges extends CommandInterceptor {

  private static final int ATTEMPTS = 5;

  /** By external task, while this thread runs a fetch or a lock. */
  private static final ThreadLocal<@Nullable Map<String, Call>> DUE = new ThreadLocal<>();

  /** Notes that the running command means to give the task to its worker. */
  static void handingOut(String externalTaskId, Call call) {
    Map<String, Call> due = DUE.get();
    if (due != null) {
      due.put(externalTaskId, call);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // The type of a fetch's result.
  public <T> T execute(Command<T> command) {
    boolean fetch = command instanceof FetchExternalTasksCmd;
    if (!fetch && !(command instanceof LockExternalTaskCmd)) {
      return next.execute(command);
    }
    Map<String, Call> due = new HashMap<>();
    DUE.set(due);
    T result;
    try {
      result = next.execute(command);
    } finally {
      DUE.set(null);
    }
    if (fetch && !due.isEmpty()) {
      ((List<LockedExternalTask>) result)
          .removeIf(task -> chargeOrRefuse(task.getId(), due.get(task.getId())) != null);
    } else {
      for (Map.Entry<String, Call> locked : due.entrySet()) {
        String refusal = chargeOrRefuse(locked.getKey(), locked.getValue());
        if (refusal != null) {
          throw new ProcessEngineException(refusal);
        }
      }
    }
    return result;
  }

  private @Nullable String chargeOrRefuse(String id, @Nullable Call call) {
    String refusal = call == null ? null : call.charge();
    if (refusal != null
        && !change(id, task -> task.bpmnError(BudgetState.ERROR_CODE, refusal, null))) {
      // It is tried again when its lock expires, for which no provider is to blame.
      change(id, WorkerCharges::markUncalled);
    }
    return refusal;
  }

  private static void markUncalled(ExternalTaskEntity task) {
    ExternalCall call = ExternalCall.read(task.getExecution());
    if (call != null) {
      new ExternalCall(call.state().in(CallState.Phase.WAITING), call.notes(), null)
          .write(task.getExecution());
    }
  }

  private boolean change(String id, Consumer<ExternalTaskEntity> change) {
    Command<Boolean> command =
        context -> {
          Optional.ofNullable(WorkerCall.task(id)).ifPresent(change);
          return true;
        };
    return FaultLog.TASKS.run(
        "refuse a call that would overspend", () -> despiteConflicts(command));
  }

  /** A worker that loses the race for the task may still be writing its variables. */
  private void despiteConflicts(Command<Boolean> command) {
    for (int attempt = 1; ; attempt++) {
      try {
        next.execute(command);
        return;
      } catch (OptimisticLockingException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }
}
