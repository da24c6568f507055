package org.qosbind.camunda.internal.choice;

import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.internal.runtime.routing.DoomedTransactionException;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;

/**
 * Fails a task before any call. While the engine handles it, it has no cause, so that no error
 * event takes it for a provider's fault.
 */
final class TaskRefused extends ProcessEngineException {
  private static final long serialVersionUID = 1;

  TaskRefused(NoEligibleCandidateException refusal) {
    super(refusal.getMessage());
  }

  TaskRefused(ExecutionEntity execution, DoomedTransactionException doom) {
    super(execution.getProcessDefinitionId() + ": " + doom.getMessage());
    Transactions.on(TransactionState.ROLLED_BACK, () -> initCause(doom.getCause()));
  }
}
