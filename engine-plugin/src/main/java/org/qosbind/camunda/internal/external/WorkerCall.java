package org.qosbind.camunda.internal.external;

import java.util.Map;
import java.util.function.BooleanSupplier;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.access.UserCode;
import org.qosbind.camunda.internal.call.ExternalAddress;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.task.Choice;

/** The current call of one external task, and the one before it, within one command. */
final class WorkerCall {
  final ExternalTaskEntity task;
  private final Routers routers;
  private final ExecutionEntity execution;
  private final ExpressionNotes notes;
  private Call call;

  /** See {@link ExternalCall#previous}. One whose lock has expired is still running. */
  private @Nullable Call previous;

  private WorkerCall(ExternalTaskEntity task, ExternalCall stored, Routers routers) {
    this.task = task;
    this.routers = routers;
    execution = task.getExecution();
    notes = stored.notes();
    call = resume(stored.state());
    CallState before = stored.previous();
    previous = before == null ? null : resume(before);
  }

  private Call resume(CallState state) {
    return routers.of(execution).resume(task.getActivityId(), task.getId(), state);
  }

  static @Nullable ExternalTaskEntity task(String externalTaskId) {
    return Context.getCommandContext()
        .getExternalTaskManager()
        .findExternalTaskById(externalTaskId);
  }

  /** Null if the task is gone, has no choice, or was migrated to one without candidates. */
  static @Nullable WorkerCall find(String externalTaskId, Routers routers) {
    ExternalTaskEntity task = task(externalTaskId);
    ExternalCall stored = task == null ? null : ExternalCall.read(task.getExecution());
    return task != null && stored != null && TaskBinding.isBound(task.getExecution().getActivity())
        ? new WorkerCall(task, stored, routers)
        : null;
  }

  boolean isIn(CallState.Phase phase) {
    return call.state().phase() == phase;
  }

  /** Whether a call's lock has expired, and no worker has had the task since. */
  boolean isOverdue() {
    return previous != null && previous.state().phase() == CallState.Phase.RUNNING;
  }

  /** Notes that the running call's lock has expired. Its worker may still report it. */
  void expire() {
    previous = call;
    call = resume(call.state().in(CallState.Phase.FAILED));
    write();
  }

  /** The call that a worker's report is about: the last one that a worker had. */
  Call reported() {
    return previous != null ? previous : call;
  }

  /** Notes a report that leaves the task waiting. */
  void awaitRetry() {
    previous = reported();
    write();
  }

  /** Returns to the previous call, as its worker has turned up. */
  void goBack() {
    Call back = previous;
    if (back == null) {
      return;
    }
    if (isIn(CallState.Phase.WAITING)) {
      Transactions.on(TransactionState.COMMITTED, call::abandon);
    }
    if (!back.choice().equals(call.choice()) && !back.choice().endpoint().isEmpty()) {
      FaultLog.TASKS.run(
          "show a task the candidate that answered",
          () -> UserCode.run(execution, () -> moveTo(back.choice())));
    }
    call = back;
    previous = null;
    write();
  }

  /**
   * Begins the next attempt, as a worker gets the task. An overdue call has failed only now.
   *
   * @param won whether this worker got the task; asked after the commit
   */
  void start(BooleanSupplier won) {
    Call overdue = previous;
    if (overdue != null) {
      overdue.end(Verdict.FAILURE);
      Transactions.on(
          TransactionState.COMMITTED,
          () -> {
            if (won.getAsBoolean()) {
              overdue.close(Map.of());
            }
          });
    }
    previous = null;
    call = call.again();
    call.start();
    write();
    WorkerCharges.handingOut(task.getId(), call);
  }

  /**
   * Lets a task whose call has ended wait for its next attempt. If no candidate is eligible, it
   * gets an incident and stays failed, so that its next fetch picks again.
   *
   * @param sameWorker whether the worker that asks for it is the one that had it
   * @return whether it has a candidate
   */
  boolean retry(boolean sameWorker) {
    if (!call.hasOutcome()) {
      return true;
    }
    boolean mayStillAnswer = sameWorker && isOverdue();
    boolean eligible = true;
    try {
      UserCode.run(
          execution,
          () -> call = call.retry(routers.context(execution, notes), mayStillAnswer, this::moveTo));
    } catch (NoEligibleCandidateException e) {
      task.setErrorMessage(e.getMessage());
      task.setRetriesAndManageIncidents(0);
      call = resume(call.state().in(CallState.Phase.FAILED));
      eligible = false;
    }
    write();
    return eligible;
  }

  private void moveTo(Choice next) {
    ExternalAddress.of(execution).move(task, notes, next);
  }

  void write() {
    new ExternalCall(call.state(), notes, previous == null ? null : previous.state())
        .write(execution);
  }
}
