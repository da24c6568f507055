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
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.worker.Workers;

/** Begins a call when a worker locks a task, and notices expired locks and doubtful candidates. */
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
      Workers workers = routers.runtime().workers;
      FaultLog.TASKS.run(ACTIVITY, () -> workers.topics.polled(asked.keySet(), workers.now()));
      String batch = fetched.size() < 2 ? null : fetched.get(0).getId() + "@" + workers.now();
      for (int i = 0; i < fetched.size(); i++) {
        int position = i;
        FaultLog.TASKS.run(ACTIVITY, () -> handOut(fetched, position, batch, asked, race));
        Handout.withoutNotes(fetched.get(i));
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
      current.takeBack(earlier);
    }
    current.placeAlone();
    current.start(() -> true);
  }

  private void handOut(
      List<LockedExternalTask> fetched,
      int position,
      @Nullable String batch,
      Map<String, TopicFetchInstruction> asked,
      FetchRace race) {
    LockedExternalTask locked = fetched.get(position);
    ExternalTaskEntity task = WorkerCall.task(locked.getId());
    if (task != null && TaskBinding.isBound(task.getExecution().getActivity())) {
      race.enter();
    }
    WorkerCall current = WorkerCall.find(locked.getId(), routers);
    if (current == null) {
      return;
    }
    Handout.Lock earlier = earlierLock(current.task);
    current.takeBack(earlier);
    if (batch == null) {
      current.placeAlone();
    } else {
      current.placeIn(batch, position, fetched.get(Math.max(0, position - 1)).getId());
    }
    if (current.isIn(CallState.Phase.FAILED) || current.isMisplaced()) {
      current.write();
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
