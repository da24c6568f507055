package org.qosbind.camunda.internal.external;

import java.util.Date;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandExecutor;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.Recheck;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.worker.TaskWatch;
import org.qosbind.internal.runtime.worker.Workers;

/**
 * One walk through the open external tasks of a bound task. It moves those that could do better,
 * and tells the {@link TaskWatch} of the rest. It may take several rounds.
 */
final class Survey {
  private static final int PAGE = 500;

  /** What a move costs of a round's allowance. A row costs one, and a query as much as a move. */
  static final int MOVE = 10;

  private final Workers.Key key;
  private final TaskWatch watch;
  private final OpenTasks tasks;
  private final CommandExecutor commands;
  private final Routers routers;
  private @Nullable String last;
  private boolean done;

  Survey(
      Workers.Key key,
      TaskWatch watch,
      OpenTasks tasks,
      CommandExecutor commands,
      Routers routers) {
    this.key = key;
    this.watch = watch;
    this.tasks = tasks;
    this.commands = commands;
    this.routers = routers;
  }

  boolean isDone() {
    return done;
  }

  /** Goes on with one page at most, and returns how much of the allowance that took. */
  int advance(Recheck check, int allowance, BooleanSupplier stopped) {
    List<OpenTasks.Row> page = tasks.page(key, last, PAGE);
    int spent = MOVE;
    for (OpenTasks.Row row : page) {
      if (spent >= allowance || stopped.getAsBoolean()) {
        return spent;
      }
      last = row.id();
      Boolean tried = FaultLog.TASKS.get("check a waiting task", () -> visit(check, row));
      spent += Boolean.FALSE.equals(tried) ? 1 : MOVE;
    }
    if (page.size() < PAGE) {
      done = true;
      watch.end(check);
    }
    return spent;
  }

  /** Returns whether it took a transaction. */
  private boolean visit(Recheck check, OpenTasks.Row row) {
    ExternalCall call = ExternalCall.parse(row.call());
    CallState state = call.state();
    Date lock = row.lockedUntil();
    boolean stale = check.changed(state.candidateId(), row.endpoint()) != null;
    boolean trying = !isLocked(lock) && (stale || check.shouldMove(state, call.probe()));
    if (trying && move(row.id())) {
      return true;
    }
    if (stale) {
      watch.foundStale();
    }
    if (state.phase() == CallState.Phase.RUNNING && lock != null) {
      watch.foundRunning(check, state);
    }
    // Locks are on the engine's clock, which need not be the plugin's.
    long since = lock == null ? state.startedAt() : check.task().now() + millisUntil(lock);
    watch.foundWaiting(state.candidateId(), row.topic(), Math.max(state.startedAt(), since));
    return trying;
  }

  private static boolean isLocked(@Nullable Date lock) {
    return lock != null && millisUntil(lock) > 0;
  }

  @SuppressWarnings("JavaUtilDate") // The engine's type.
  private static long millisUntil(Date time) {
    return time.getTime() - ClockUtil.getCurrentTime().getTime();
  }

  private boolean move(String id) {
    try {
      return commands.execute(context -> moveIfFree(id));
    } catch (OptimisticLockingException lost) {
      // A worker or another node was quicker.
      return false;
    } catch (RuntimeException e) {
      FaultLog.TASKS.warn("move a waiting task", e);
      return false;
    }
  }

  private boolean moveIfFree(String id) {
    WorkerCall current = WorkerCall.find(id, routers);
    if (current == null
        || current.task.isSuspended()
        || isLocked(current.task.getLockExpirationTime())
        || !current.isMisplaced()) {
      return false;
    }
    current.takeBack(Handout.Lock.of(current.task));
    if (!current.relocate()) {
      return false;
    }
    // Of this and a concurrent fetch one must lose, also where the topic stays the same.
    Context.getCommandContext().getDbEntityManager().forceUpdate(current.task);
    return true;
  }
}
