package org.qosbind.camunda.internal.choice;

import org.camunda.bpm.engine.ProcessEngineException;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;

/**
 * Fails a task before any call. It has no cause, so that no error event takes it for a provider's
 * fault.
 */
final class NoEligibleCandidate extends ProcessEngineException {
  private static final long serialVersionUID = 1;

  NoEligibleCandidate(NoEligibleCandidateException refusal) {
    super(refusal.getMessage());
  }
}
