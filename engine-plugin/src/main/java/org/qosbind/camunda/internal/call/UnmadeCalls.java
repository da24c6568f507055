package org.qosbind.camunda.internal.call;

import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.choice.Choices;
import org.qosbind.camunda.internal.external.ExternalCalls;
import org.qosbind.internal.runtime.LoadedDefinition;

/** Frees the capacity of an external task that ends before a worker has made its call. */
final class UnmadeCalls {
  private static final String ACTIVITY = "free a cancelled task's capacity";

  private UnmadeCalls() {}

  static void atEnd(ExecutionEntity execution, Choices choices) {
    if (ExternalCalls.isExternal(execution.getActivity())) {
      Guard.run(ACTIVITY, () -> free(execution, choices));
    }
  }

  private static void free(ExecutionEntity execution, Choices choices) {
    ExternalCall call = execution.isCanceled() ? ExternalCall.read(execution) : null;
    if (call == null || call.phase() != ExternalCall.Phase.WAITING) {
      return;
    }
    LoadedDefinition definition = choices.definition(execution);
    String task = execution.getActivityId();
    Runnable takeBack = () -> definition.takeBack(task, call.candidateId(), call.startedAt());
    Context.getCommandContext()
        .getTransactionContext()
        .addTransactionListener(
            TransactionState.COMMITTED, context -> Guard.run(ACTIVITY, takeBack));
  }
}
