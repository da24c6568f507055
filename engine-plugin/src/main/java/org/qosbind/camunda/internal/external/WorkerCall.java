package org.qosbind.camunda.internal.external;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.access.UserCode;
import org.qosbind.camunda.internal.call.ExternalAddress;
import org.qosbind.camunda.internal.call.Payers;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.call.WaitingCalls;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.meter.Metering;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.budget.Payer;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;
import org.qosbind.internal.runtime.routing.Recheck;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.task.Choice;
import org.qosbind.internal.runtime.worker.BatchPlace;
import org.qosbind.internal.runtime.worker.Workers;

/** The current call of one external task, and the one before it, within one command. */
final class WorkerCall {
  final ExternalTaskEntity task;
  private final Routers routers;
  private final ExecutionEntity execution;
  private final ExpressionNotes notes;
  private final WaitingCalls waiting;
  private final List<Payer> payers;
  private Call call;
  private boolean probe;
  private @Nullable BatchPlace place;

  /** See {@link ExternalCall#previous}. One whose lock has expired is still running. */
  private @Nullable Call previous;

  private WorkerCall(ExternalTaskEntity task, ExternalCall stored, Routers routers) {
    this.task = task;
    this.routers = routers;
    execution = task.getExecution();
    waiting = new WaitingCalls(routers);
    payers = Payers.of(execution, routers);
    notes = stored.notes();
    probe = stored.probe();
    place = stored.place();
    call = resume(stored.state());
    CallState before = stored.previous();
    previous = before == null ? null : resume(before);
  }

  private Call resume(CallState state) {
    return routers.resume(execution, task.getActivityId(), task.getId(), state).paidBy(payers);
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

  /**
   * Ends the hold of a worker that has not reported. A call that it gave back, or that only stood
   * in its queue, has not failed, and waits again. A worker whose lock has expired may still
   * report. This is stored with the next write.
   */
  void takeBack(Handout.Lock lock) {
    if (!isIn(CallState.Phase.RUNNING)) {
      return;
    }
    if (lock.until() != null && !waiting.stoodInQueue(execution, stored(), lock.worker())) {
      previous = call;
      call = resume(call.state().in(CallState.Phase.FAILED));
    } else {
      call = resume(call.state().in(CallState.Phase.WAITING));
      previous = lock.until() == null ? null : call;
    }
  }

  /** Whether its candidate has a new endpoint, or another may be better. Evaluates nothing. */
  boolean isMisplaced() {
    Recheck check = waiting.recheck(execution);
    return check != null && (check.shouldMove(call.state(), probe) || changed(check) != null);
  }

  private @Nullable Choice changed(Recheck check) {
    // An input of that name is the user's own value.
    IoMapping mapping = execution.getActivity().getIoMapping();
    boolean overridden =
        mapping != null
            && mapping.getInputParameters().stream()
                .anyMatch(input -> input.getName().equals(TaskVariables.ENDPOINT));
    return !overridden && execution.getVariableLocal(TaskVariables.ENDPOINT) instanceof String shown
        ? check.changed(call.state().candidateId(), shown)
        : null;
  }

  /**
   * Gives a task that no worker holds a better candidate, or its candidate's new endpoint. That is
   * no failure, and uses up no retry.
   *
   * @return whether anything has changed
   */
  boolean relocate() {
    Recheck check = waiting.recheck(execution);
    if (check == null) {
      return false;
    }
    AtomicBoolean changed = new AtomicBoolean();
    UserCode.run(execution, () -> changed.set(moveToBetter(check) || followEndpoint(check)));
    if (changed.get()) {
      write();
      noteQueued();
    }
    return changed.get();
  }

  private boolean moveToBetter(Recheck check) {
    CallState next =
        check.shouldMove(call.state(), probe)
            ? check.move(call.state(), routers.context(execution, notes), this::moveTo)
            : null;
    if (next == null) {
      return false;
    }
    // A call that a worker has had may have been made, so its capacity stays taken.
    if (isIn(CallState.Phase.WAITING) && !call.equals(previous)) {
      Transactions.on(TransactionState.COMMITTED, call::abandon);
    }
    call = resume(next);
    Transactions.on(TransactionState.ROLLED_BACK, call::abandon);
    probe = false;
    return true;
  }

  private boolean followEndpoint(Recheck check) {
    Choice changed = changed(check);
    return changed != null
        && FaultLog.TASKS.run("give a waiting task its new endpoint", () -> moveTo(changed));
  }

  private void noteQueued() {
    String candidate = call.state().candidateId();
    waiting.onCommit(execution, (watch, check) -> watch.queued(check, candidate));
  }

  /** Notes where the task stands among those of a fetch. It is stored with the next write. */
  void placeIn(String batch, int position, String before) {
    Recheck check = waiting.recheck(execution);
    Provider provider = check == null ? null : check.provider(call.state().candidateId());
    place = new BatchPlace(batch, position, before, provider == null ? 0 : provider.answers());
  }

  /** Notes that a worker gets this task alone. */
  void placeAlone() {
    place = null;
  }

  /** Times a call of a batch, as its report arrives. */
  void timeInBatch() {
    if (place != null && previous == null && isIn(CallState.Phase.RUNNING)) {
      Workers workers = routers.runtime().workers;
      String provider = task.getActivityId() + " " + call.state().candidateId();
      call.timeAs(
          workers.batches.reported(
              task.getWorkerId(), place, provider, call.state().startedAt(), workers.now()));
    }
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
      new Metering(routers).overdue(execution, overdue, won);
      Transactions.on(
          TransactionState.COMMITTED,
          () -> {
            if (won.getAsBoolean()) {
              overdue.close(Map.of());
            }
          });
    }
    previous = null;
    call = call.again().paidBy(payers);
    call.start();
    probe = false;
    write();
    String candidate = call.state().candidateId();
    waiting.onCommit(execution, (watch, check) -> watch.fetched(check, candidate));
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
    noteQueued();
    return eligible;
  }

  private void moveTo(Choice next) {
    ExternalAddress.of(execution).move(task, notes, next);
  }

  private ExternalCall stored() {
    return new ExternalCall(
        call.state(), notes, previous == null ? null : previous.state(), probe, place);
  }

  void write() {
    stored().write(execution);
  }
}
