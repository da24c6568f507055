package org.qosbind.camunda.internal.call;

import java.util.Map;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/** Tells the runtime of external tasks that begin to wait for a worker, or end without one. */
record WaitingCalls(Routers routers) {

  void queued(ExecutionEntity execution, Pick pick) {
    FaultLog.TASKS.run(
        "observe an external task",
        () -> {
          new ExternalCall(pick.call().state(), pick.notes(), null).write(execution);
          watch(execution, pick.call().choice().candidateId());
        });
  }

  /** On a topic that candidates share, a wait says nothing about one of them. */
  private void watch(ExecutionEntity execution, String candidateId) {
    if (ExternalAddress.of(execution).names(TaskVariables.NAMES)) {
      routers
          .of(execution)
          .queued(
              execution.getActivityId(), candidateId, execution.getId(), WaitingCalls::stillWaits);
    }
  }

  /** Asks the database, as the task may have been fetched on another node, or rolled back. */
  private static boolean stillWaits(String executionId) {
    ExecutionEntity execution =
        Context.getCommandContext().getExecutionManager().findExecutionById(executionId);
    ExternalCall call =
        execution == null || execution.isSuspended() ? null : ExternalCall.read(execution);
    return call != null && call.state().number() == 0;
  }

  void ended(ExecutionEntity execution) {
    if (ExternalCall.isExternal(execution.getActivity()) && execution.isCanceled()) {
      FaultLog.TASKS.run("free a cancelled task's capacity", () -> abandonOnCommit(execution));
    }
  }

  private void abandonOnCommit(ExecutionEntity execution) {
    ExternalCall stored = ExternalCall.read(execution);
    if (stored == null) {
      return;
    }
    Router router = routers.of(execution);
    if (stored.state().phase() == CallState.Phase.WAITING) {
      Call call = router.resume(execution.getActivityId(), execution.getId(), stored.state());
      Transactions.on(TransactionState.COMMITTED, call::abandon);
    }
    CallState previous = stored.previous();
    if (previous != null) {
      // If its lock has expired, nobody can report it any more.
      Call overdue = router.resume(execution.getActivityId(), execution.getId(), previous);
      overdue.end(Verdict.FAILURE);
      Transactions.on(TransactionState.COMMITTED, () -> overdue.close(Map.of()));
    }
  }
}
