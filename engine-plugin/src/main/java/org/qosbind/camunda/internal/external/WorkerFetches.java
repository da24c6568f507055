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
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.camunda.internal.access.PrivateField;

/** Begins a call when a worker locks a task, and ends the one before if its lock has expired. */
public final class WorkerFetches extends CommandInterceptor {
  private static final String ACTIVITY = "observe an external task";

  private final ExternalCalls calls;
  private final PrivateField taskId = PrivateField.field(ExternalTaskCmd.class, "externalTaskId");
  private final PrivateField topics =
      PrivateField.field(FetchExternalTasksCmd.class, "fetchInstructions");
  private final PrivateField loadedState = PrivateField.field(CachedDbEntity.class, "copy");

  public WorkerFetches(ExternalCalls calls) {
    this.calls = calls;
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
        Guard.run(ACTIVITY, () -> handOut(locked, fetched, asked, race));
      }
      fetched.forEach(locked -> locked.getVariables().remove(ExternalCall.VARIABLE));
      fetched.forEach(locked -> InstanceVariables.removeFrom(locked.getVariables()));
    } else if (command instanceof LockExternalTaskCmd) {
      Guard.run(ACTIVITY, () -> lock((String) taskId.get(command)));
    }
    return result;
  }

  /** A worker that locks by id has read the variables already, so the candidate stays. */
  private void lock(String externalTaskId) {
    ExternalTaskEntity task = ExternalCalls.find(externalTaskId);
    ExternalCall call = task == null ? null : calls.current(task);
    if (task == null || call == null) {
      return;
    }
    Date held = call.phase() == ExternalCall.Phase.RUNNING ? earlierLock(task) : null;
    if (held != null) {
      if (held.toInstant().isAfter(ClockUtil.getCurrentTime().toInstant())) {
        return;
      }
      observeExpiry(task, call, () -> true);
    }
    calls.start(task, call);
  }

  private void handOut(
      LockedExternalTask locked,
      List<LockedExternalTask> fetched,
      Map<String, TopicFetchInstruction> asked,
      FetchRace race) {
    ExternalTaskEntity task = ExternalCalls.find(locked.getId());
    ExternalCall call = task == null ? null : calls.current(task);
    if (task == null || call == null) {
      return;
    }
    race.enter();
    boolean expired = call.phase() == ExternalCall.Phase.RUNNING && earlierLock(task) != null;
    if (expired) {
      observeExpiry(task, call, () -> race.won(task.getId()));
    }
    if (expired || call.phase() == ExternalCall.Phase.FAILED) {
      call = calls.reroute(task, call);
      TopicFetchInstruction wish = asked.get(task.getTopicName());
      boolean refused = call.phase() == ExternalCall.Phase.FAILED;
      if (refused || wish == null || !sameFilters(wish, asked.get(locked.getTopicName()))) {
        task.unlock();
        fetched.remove(locked);
        call.write(task.getExecution());
        return;
      }
      fetched.set(fetched.indexOf(locked), lockAgain(task, wish));
    }
    calls.start(task, call);
  }

  /** When the lock that the task had before this command ends. Null if it was given back. */
  private @Nullable Date earlierLock(ExternalTaskEntity task) {
    CachedDbEntity cached =
        Context.getCommandContext().getDbEntityManager().getDbEntityCache().getCachedEntity(task);
    return (Date) ((Map<?, ?>) loadedState.get(cached)).get("lockExpirationTime");
  }

  /** Several workers can find the same expired lock. The one that gets the task counts it. */
  private void observeExpiry(ExternalTaskEntity task, ExternalCall call, BooleanSupplier won) {
    ExternalCalls.Ending ending = calls.ending(task, call);
    Context.getCommandContext()
        .getTransactionContext()
        .addTransactionListener(
            TransactionState.COMMITTED,
            context -> {
              if (won.getAsBoolean()) {
                Guard.run(ACTIVITY, () -> ending.observe(true, Map.of()));
              }
            });
  }

  private static LockedExternalTask lockAgain(ExternalTaskEntity task, TopicFetchInstruction wish) {
    task.lock(task.getWorkerId(), wish.getLockDuration());
    return LockedExternalTaskImpl.fromEntity(
        task,
        wish.getVariablesToFetch(),
        wish.isLocalVariables(),
        wish.isDeserializeVariables(),
        wish.isIncludeExtensionProperties());
  }

  /** Whether a task that the worker wanted on the old topic is also wanted on the new one. */
  private static boolean sameFilters(
      TopicFetchInstruction now, @Nullable TopicFetchInstruction before) {
    return before != null && Arrays.deepEquals(filters(now), filters(before));
  }

  private static Object[] filters(TopicFetchInstruction wish) {
    return new Object[] {
      wish.getBusinessKey(),
      wish.getProcessDefinitionId(),
      wish.getProcessDefinitionIds(),
      wish.getProcessDefinitionKey(),
      wish.getProcessDefinitionKeys(),
      wish.getProcessDefinitionVersionTag(),
      wish.isTenantIdSet(),
      wish.getTenantIds(),
      wish.getFilterVariables()
    };
  }
}
