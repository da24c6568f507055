package org.qosbind.camunda.internal.external;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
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
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.call.BudgetHooks;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.budget.Charge;

/**
 * Charges an external task's call when a worker gets the task. It runs outside the transaction:
 * only then is it known who won the task, and a refused task's error handler cannot spoil a fetch.
 */
final class WorkerCharges extends CommandInterceptor {
  private static final int REMEMBERED = 10_000;

  private record Due(Budgets budgets, String task, ExternalCall call) {}

  private record CallId(String externalTaskId, int number) {}

  /** By external task, while this thread runs a fetch or a lock. */
  private static final ThreadLocal<@Nullable Map<String, Due>> DUE = new ThreadLocal<>();

  private final Cache<CallId, Charge> running =
      Caffeine.newBuilder().maximumSize(REMEMBERED).executor(Runnable::run).build();

  /** Notes that the running command means to give the task to its worker. */
  void handingOut(ExternalTaskEntity task, Budgets budgets, ExternalCall call) {
    Map<String, Due> due = DUE.get();
    if (due != null && !budgets.isEmpty()) {
      due.put(task.getId(), new Due(budgets, task.getActivityId(), call));
    }
  }

  /** The charge of a recent call; null if another node made it. */
  @Nullable Charge of(String externalTaskId, int number) {
    return running.getIfPresent(new CallId(externalTaskId, number));
  }

  @Override
  @SuppressWarnings("unchecked") // The type of a fetch's result.
  public <T> T execute(Command<T> command) {
    boolean fetch = command instanceof FetchExternalTasksCmd;
    if (!fetch && !(command instanceof LockExternalTaskCmd)) {
      return next.execute(command);
    }
    Map<String, Due> due = new HashMap<>();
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
      for (Map.Entry<String, Due> locked : due.entrySet()) {
        String refusal = chargeOrRefuse(locked.getKey(), locked.getValue());
        if (refusal != null) {
          throw new ProcessEngineException(refusal);
        }
      }
    }
    return result;
  }

  private @Nullable String chargeOrRefuse(String id, @Nullable Due due) {
    if (due == null) {
      return null;
    }
    Charge charge = BudgetHooks.charge(due.budgets, due.task, due.call.candidateId());
    String refusal = charge.refusal();
    if (refusal == null) {
      running.put(new CallId(id, due.call.number()), charge);
    } else if (!change(id, task -> task.bpmnError(BudgetState.ERROR_CODE, refusal, null))) {
      // It is tried again when its lock expires, for which no provider is to blame.
      change(id, WorkerCharges::markUncalled);
    }
    return refusal;
  }

  private static void markUncalled(ExternalTaskEntity task) {
    ExternalCall call = ExternalCall.read(task.getExecution());
    if (call != null) {
      call.in(ExternalCall.Phase.WAITING).write(task.getExecution());
    }
  }

  private boolean change(String id, Consumer<ExternalTaskEntity> change) {
    Command<Boolean> command =
        context -> {
          Optional.ofNullable(ExternalCalls.find(id)).ifPresent(change);
          return true;
        };
    return Guard.run("refuse a call that would overspend", () -> next.execute(command));
  }
}
