package org.qosbind.camunda.internal.call;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.choice.LoopRetries;
import org.qosbind.camunda.internal.choice.PolicyScope;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.meter.Metering;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.provider.Provider;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.Recheck;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.worker.BatchPlace;
import org.qosbind.internal.runtime.worker.TaskWatch;
import org.qosbind.internal.runtime.worker.Workers;

/** Tells the runtime of external tasks that begin to wait for a worker, or end without one. */
public record WaitingCalls(Routers routers) {

  void queued(ExecutionEntity execution, Pick pick) {
    FaultLog.TASKS.run(
        "observe an external task",
        () -> {
          CallState state = pick.call().state();
          Recheck check = recheck(execution);
          boolean probe = check != null && check.isProbe(state.candidateId());
          new ExternalCall(state, pick.notes(), null, probe, null).write(execution);
          onCommit(execution, (watch, route) -> watch.queued(route, state.candidateId()));
        });
  }

  /** Null if the task has no candidates. */
  public @Nullable Recheck recheck(ExecutionEntity execution) {
    PolicyScope scope = routers.scope(execution);
    return Recheck.of(scope.router(), scope.task(execution));
  }

  /** Tells the task's watch of what this transaction has done, once others can see it. */
  public void onCommit(ExecutionEntity execution, BiConsumer<TaskWatch, Recheck> news) {
    // A watch is about the providers, which are the same whoever steers the task.
    Recheck check = Recheck.of(routers.of(execution), execution.getActivityId());
    if (check == null) {
      return;
    }
    Workers.Key key = new Workers.Key(execution.getProcessDefinitionId(), check.task().id);
    String topic = ExternalAddress.of(execution).ownTopic();
    Runnable telling =
        () -> {
          TaskWatch watch = routers.runtime().workers.watch(key);
          watch.setOwnTopic(topic);
          news.accept(watch, check);
        };
    Transactions.on(
        TransactionState.COMMITTED, () -> FaultLog.TASKS.run("watch an external task", telling));
  }

  /**
   * Whether a running call has only stood in its worker's queue, behind calls that its provider has
   * answered. Its being late is then not the provider's fault.
   */
  public boolean stoodInQueue(
      ExecutionEntity execution, ExternalCall call, @Nullable String worker) {
    BatchPlace place = call.place();
    Recheck check = recheck(execution);
    Provider provider = check == null ? null : check.provider(call.state().candidateId());
    return place != null
        && worker != null
        && provider != null
        && provider.answers() > place.answers()
        && routers.runtime().workers.batches.mayHaveQueued(worker, place);
  }

  void ended(ExecutionEntity execution) {
    if (ExternalCall.isExternal(execution.getActivity()) && execution.isCanceled()) {
      FaultLog.TASKS.run("observe a cancelled task", () -> cancelled(execution));
    }
  }

  private void cancelled(ExecutionEntity execution) {
    ExternalCall stored = ExternalCall.read(execution);
    if (stored == null) {
      return;
    }
    List<ExternalTaskEntity> tasks = execution.getExternalTasks();
    String id = tasks.isEmpty() ? execution.getId() : tasks.get(0).getId();
    if (stored.state().phase() == CallState.Phase.WAITING) {
      Transactions.on(TransactionState.COMMITTED, resume(execution, id, stored.state())::abandon);
    }
    CallState previous = stored.previous();
    if (previous != null) {
      // If its lock has expired, nobody can report it any more.
      failOnCommit(execution, resume(execution, id, previous));
    }
    if (!tasks.isEmpty() && Timers.interrupt(execution)) {
      timedOut(execution, tasks.get(0), stored);
    }
  }

  private void timedOut(ExecutionEntity execution, ExternalTaskEntity task, ExternalCall stored) {
    CallState state = stored.state();
    if (state.phase() == CallState.Phase.WAITING && state.number() == 0) {
      String topic = task.getTopicName();
      onCommit(execution, (watch, check) -> watch.missed(check, state, topic));
    } else if (state.phase() == CallState.Phase.RUNNING
        && task.getLockExpirationTime() != null
        && !stoodInQueue(execution, stored, task.getWorkerId())) {
      failOnCommit(execution, resume(execution, task.getId(), state));
    } else {
      return;
    }
    LoopRetries.at(execution).note(state.candidateId(), Verdict.FAILURE);
  }

  private Call resume(ExecutionEntity execution, String id, CallState state) {
    return routers.resume(execution, execution.getActivityId(), id, state);
  }

  private void failOnCommit(ExecutionEntity execution, Call call) {
    call.end(Verdict.FAILURE);
    new Metering(routers)
        .attempted(execution, call, Map.of(), LoopRetries.at(execution).earlier().size());
    Transactions.on(TransactionState.COMMITTED, () -> call.close(Map.of()));
  }
}
