package org.qosbind.camunda.internal.external;

import java.util.Date;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.cmd.ExternalTaskCmd;
import org.camunda.bpm.engine.impl.cmd.FetchExternalTasksCmd;
import org.camunda.bpm.engine.impl.cmd.LockExternalTaskCmd;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.CachedDbEntity;
import org.camunda.bpm.engine.impl.externaltask.TopicFetchInstruction;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.support.FaultLog;

/** Begins a call when a worker locks a task, and notices expired locks. */
public final class WorkerFetches extends CommandInterceptor {
  private static final String ACTIVITY = "observe an external task";

  private final Routers routers;

  private static final PrivateField TASK_ID =
      PrivateField.field(ExternalTaskCmd.class, "externalTaskId");
  private static final PrivateField TOPICS =
      PrivateField.field(FetchExternalTasksCmd.class, "fetchInstructions");
  private static final PrivateField LOADED_STATE = PrivateField.field(CachedDbEntity.class, "copy");

  public WorkerFetches(Routers routers) {
    this.routers = routers;
  }

  @Override
  @SuppressWarnings("unchecked") // The types of the command's result and field.
  public <T> T execute(Command<T> command) {
    T result = next.execute(command);
    if (command instanceof FetchExternalTasksCmd) {
      var fetched = (List<LockedExternalTask>) result;
      var asked = (Map<String, TopicFetchInstruction>) TOPICS.get(command);
      FetchRace race = new FetchRace(fetched);
      for (LockedExternalTask locked : fetched) {
        FaultLog.TASKS.run(ACTIVITY, () -> handOut(locked, asked, race));
        Handout.withoutNotes(locked);
      }
    } else if (command instanceof LockExternalTaskCmd) {
      FaultLog.TASKS.run(ACTIVITY, () -> lock((String) TASK_ID.get(command)));
    }
    return result;
  }

  /** A worker that locks by id has read the variables already, so the candidate stays. */
  private void lock(String externalTaskId) {
    WorkerCall current = WorkerCall.find(externalTaskId, routers);
    if (current == null) {
      return;
    }
    Handout.Lock earlier = earlierLock(current.task);
    if (current.isOverdue() && current.task.getWorkerId().equals(earlier.worker())) {
      current.goBack();
      return;
    }
    Date held = current.isIn(CallState.Phase.RUNNING) ? earlier.until() : null;
    if (held != null) {
      if (held.toInstant().isAfter(ClockUtil.getCurrentTime().toInstant())) {
        return;
      }
      current.expire();
    }
    current.start(() -> true);
  }

  private void handOut(
      LockedExternalTask locked, Map<String, TopicFetchInstruction> asked, FetchRace race) {
    WorkerCall current = WorkerCall.find(locked.getId(), routers);
    if (current == null) {
      return;
    }
    race.enter();
    Handout.Lock earlier = earlierLock(current.task);
    if (current.isIn(CallState.Phase.RUNNING) && earlier.until() != null) {
      current.expire();
    }
    if (current.isIn(CallState.Phase.FAILED)) {
      WorkerRetries.afterFetch(new Handout(locked, asked, earlier));
    } else {
      current.start(() -> race.won(locked.getId()));
    }
  }

  /** The lock that the task had before this command. */
  private Handout.Lock earlierLock(ExternalTaskEntity task) {
    CachedDbEntity cached =
        Context.getCommandContext().getDbEntityManager().getDbEntityCache().getCachedEntity(task);
    Map<?, ?> state = LOADED_STATE.get(cached) instanceof Map<?, ?> loaded ? loaded : Map.of();
    return new Handout.Lock((String) state.get("workerId"), (Date) state.get("lockExpirationTime"));
  }
}
