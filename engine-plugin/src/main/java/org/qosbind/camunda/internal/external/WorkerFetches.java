package org.qosbind.camunda.internal.external;

import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.cmd.ExternalTaskCmd;
import org.camunda.bpm.engine.impl.cmd.FetchExternalTasksCmd;
import org.camunda.bpm.engine.impl.cmd.LockExternalTaskCmd;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.CachedDbEntity;
import org.camunda.bpm.engine.impl.externaltask.LockedExternalTaskImpl;
import org.camunda.bpm.engine.impl.externaltask.TopicFetchInstruction;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.support.FaultLog;

/** Begins a call when a worker locks a task, and ends the one before if its lock has expired. */
public final class WorkerFetches extends CommandInterceptor {
  private static final String ACTIVITY = "observe an external task";

  private final Routers routers;
  private final TaskBinding binding;
  private final PrivateField taskId = PrivateField.field(ExternalTaskCmd.class, "externalTaskId");
  private final PrivateField topics =
      PrivateField.field(FetchExternalTasksCmd.class, "fetchInstructions");
  private final PrivateField loadedState = PrivateField.field(CachedDbEntity.class, "copy");

  public WorkerFetches(Routers routers, TaskBinding binding) {
    this.routers = routers;
    this.binding = binding;
  }

  @Override
  @SuppressWarnings("unchecked") // The types of the command's result and field.
  public <T> T execute(Command<T> command) {
    T result = next.execute(command);
    if (command instanceof FetchExternalTasksCmd) {
      var fetched = (List<LockedExternalTask>) result;
      var asked = (Map<String, TopicFetchInstruction>) topics.get(command);
      FetchRace race = new FetchRace(fetched);
      for (LockedExternalTask locked : List.copyOf(fetched)) {
        FaultLog.TASKS.run(ACTIVITY, () -> handOut(locked, fetched, asked, race));
      }
      fetched.forEach(locked -> locked.getVariables().remove(ExternalCall.VARIABLE));
      fetched.forEach(locked -> InstanceVariables.removeFrom(locked.getVariables()));
    } else if (command instanceof LockExternalTaskCmd) {
      FaultLog.TASKS.run(ACTIVITY, () -> lock((String) taskId.get(command)));
    }
    return result;
  }

  /** A worker that locks by id has read the variables already, so the candidate stays. */
  private void lock(String externalTaskId) {
    WorkerCall current = WorkerCall.find(externalTaskId, routers, binding);
    if (current == null) {
      return;
    }
    Date held = current.isIn(CallState.Phase.RUNNING) ? earlierLock(current.task) : null;
    if (held != null) {
      if (held.toInstant().isAfter(ClockUtil.getCurrentTime().toInstant())) {
        return;
      }
      expire(current.call(), () -> true);
    }
    current.start();
  }

  private void handOut(
      LockedExternalTask locked,
      List<LockedExternalTask> fetched,
      Map<String, TopicFetchInstruction> asked,
      FetchRace race) {
    WorkerCall current = WorkerCall.find(locked.getId(), routers, binding);
    if (current == null) {
      return;
    }
    ExternalTaskEntity task = current.task;
    race.enter();
    if (current.isIn(CallState.Phase.RUNNING) && earlierLock(task) != null) {
      expire(current.call(), () -> race.won(task.getId()));
    }
    if (current.isIn(CallState.Phase.FAILED)) {
      boolean hasCandidate = current.retry();
      TopicFetchInstruction instruction = asked.get(task.getTopicName());
      if (!hasCandidate
          || instruction == null
          || !sameFilters(instruction, asked.get(locked.getTopicName()))) {
        task.unlock();
        fetched.remove(locked);
        return;
      }
      fetched.set(fetched.indexOf(locked), lockAgain(task, instruction));
    }
    current.start();
  }

  /** When the lock that the task had before this command ends. Null if it was given back. */
  private @Nullable Date earlierLock(ExternalTaskEntity task) {
    CachedDbEntity cached =
        Context.getCommandContext().getDbEntityManager().getDbEntityCache().getCachedEntity(task);
    return (Date) ((Map<?, ?>) loadedState.get(cached)).get("lockExpirationTime");
  }

  /** Several workers can find the same expired lock. The one that gets the task counts it. */
  private static void expire(Call call, BooleanSupplier won) {
    call.failed();
    Context.getCommandContext()
        .getTransactionContext()
        .addTransactionListener(
            TransactionState.COMMITTED,
            context -> {
              if (won.getAsBoolean()) {
                call.close(Map.of());
              }
            });
  }

  private static LockedExternalTask lockAgain(
      ExternalTaskEntity task, TopicFetchInstruction instruction) {
    task.lock(task.getWorkerId(), instruction.getLockDuration());
    return LockedExternalTaskImpl.fromEntity(
        task,
        instruction.getVariablesToFetch(),
        instruction.isLocalVariables(),
        instruction.isDeserializeVariables(),
        instruction.isIncludeExtensionProperties());
  }

  /** Whether a task that the worker wanted on the old topic is also wanted on the new one. */
  private static boolean sameFilters(
      TopicFetchInstruction now, @Nullable TopicFetchInstruction before) {
    return before != null && Arrays.deepEquals(filters(now), filters(before));
  }

  private static Object[] filters(TopicFetchInstruction instruction) {
    return new Object[] {
      instruction.getBusinessKey(),
      instruction.getProcessDefinitionId(),
      instruction.getProcessDefinitionIds(),
      instruction.getProcessDefinitionKey(),
      instruction.getProcessDefinitionKeys(),
      instruction.getProcessDefinitionVersionTag(),
      instruction.isTenantIdSet(),
      instruction.getTenantIds(),
      instruction.getFilterVariables()
    };
  }
}
