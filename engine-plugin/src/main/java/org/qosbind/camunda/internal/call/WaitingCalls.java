package org.qosbind.camunda.internal.call;

import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.el.ElValueProvider;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.support.FaultLog;

/** Tells the runtime of external tasks that begin to wait for a worker, or end without one. */
record WaitingCalls(Routers routers) {

  void queued(ExecutionEntity execution, Pick pick) {
    new ExternalCall(pick.call().state(), pick.inputs()).write(execution);
    FaultLog.TASKS.run(
        "watch an external task's topic",
        () -> watch(execution, pick.call().choice().candidateId()));
  }

  /** On a topic that candidates share, a wait says nothing about one of them. */
  private void watch(ExecutionEntity execution, String candidateId) {
    String topic =
        ExternalCall.topic(execution.getActivity()) instanceof ElValueProvider el
            ? el.getExpression().getExpressionText()
            : "";
    if (topic.contains(TaskVariables.ENDPOINT) || topic.contains(TaskVariables.CANDIDATE)) {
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
    if (stored != null && stored.state().phase() == CallState.Phase.WAITING) {
      Call call =
          routers
              .of(execution)
              .resume(execution.getActivityId(), execution.getId(), stored.state());
      Context.getCommandContext()
          .getTransactionContext()
          .addTransactionListener(TransactionState.COMMITTED, context -> call.abandon());
    }
  }
}
