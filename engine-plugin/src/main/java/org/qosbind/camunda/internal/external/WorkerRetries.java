package org.qosbind.camunda.internal.external;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.cmd.FetchExternalTasksCmd;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskFailureCmd;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Picks the candidate of an external task's next attempt, after the worker's own transaction and in
 * a new one. Picking evaluates users' expressions and stores their values, and no fault there may
 * undo a report, or a fetch that holds other processes' tasks.
 */
public final class WorkerRetries extends CommandInterceptor {
  private static final String ACTIVITY = "give an external task another candidate";

  /** How many tasks one request may move away in its search for one that the worker can have. */
  private static final int MOST_MOVES = 200;

  private static final ThreadLocal<@Nullable Due> DUE = new ThreadLocal<>();

  /** What the running command leaves to do, by external task. */
  private record Due(boolean outermost, Map<String, Handout> fetched, Set<String> failed) {}

  private final Routers routers;

  public WorkerRetries(Routers routers) {
    this.routers = routers;
  }

  /** Whether the running fetch is flushed by itself, and not with a command around it. */
  static boolean isOutermost() {
    return Objects.requireNonNull(DUE.get()).outermost;
  }

  static void afterFetch(Handout handout) {
    Objects.requireNonNull(DUE.get()).fetched.put(handout.locked().getId(), handout);
  }

  static void afterFailure(String externalTaskId) {
    Objects.requireNonNull(DUE.get()).failed.add(externalTaskId);
  }

  @Override
  public <T> T execute(Command<T> command) {
    if (!(command instanceof FetchExternalTasksCmd
        || command instanceof HandleExternalTaskFailureCmd)) {
      return next.execute(command);
    }
    Due due = new Due(Context.getCommandContext() == null, new HashMap<>(), new HashSet<>());
    T result = run(command, due);
    // A worker takes an empty result to mean that nothing waits, and pauses. Within a caller's
    // command the moves are not flushed, so a second fetch would find the same tasks.
    int moved = due.fetched.size();
    while (!due.fetched.isEmpty()
        && moved < MOST_MOVES
        && result instanceof List<?> tasks
        && tasks.isEmpty()
        && Context.getCommandContext() == null) {
      due = new Due(Context.getCommandContext() == null, new HashMap<>(), new HashSet<>());
      result = run(command, due);
      moved += due.fetched.size();
    }
    return result;
  }

  @SuppressWarnings("unchecked") // The type of a fetch's result.
  private <T> T run(Command<T> command, Due due) {
    Due outer = DUE.get();
    DUE.set(due);
    T result;
    try {
      result = next.execute(command);
    } finally {
      DUE.set(outer);
    }
    for (String id : due.failed) {
      FaultLog.TASKS.run(ACTIVITY, () -> inTransaction(id, current -> current.retry(false)));
    }
    if (!due.fetched.isEmpty()) {
      List<@Nullable LockedExternalTask> fetched = (List<@Nullable LockedExternalTask>) result;
      fetched.replaceAll(
          task -> {
            Handout handout = task == null ? null : due.fetched.get(task.getId());
            return handout == null ? task : complete(handout);
          });
      fetched.removeIf(Objects::isNull);
    }
    return result;
  }

  /** After a fault the task keeps its candidate, and after another one it goes unobserved. */
  private @Nullable LockedExternalTask complete(Handout handout) {
    for (boolean move : List.of(true, false)) {
      try {
        return inTransaction(handout.locked().getId(), current -> handout.complete(current, move));
      } catch (RuntimeException e) {
        FaultLog.TASKS.warn(ACTIVITY, e);
      }
    }
    return handout.locked();
  }

  private <T> @Nullable T inTransaction(String id, Function<WorkerCall, @Nullable T> work) {
    return next.execute(context -> Optional.ofNullable(WorkerCall.find(id, routers)).map(work))
        .orElse(null);
  }
}
