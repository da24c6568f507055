package org.qosbind.camunda.internal.engine;

import org.camunda.bpm.engine.ProcessEngineException;
import org.qosbind.camunda.internal.runtime.Messages;

/**
 * Fails a task before any call. Without a cause, no error event takes it for a provider's fault.
 */
final class NoEligibleCandidate extends ProcessEngineException {
  private static final long serialVersionUID = 1;

  NoEligibleCandidate(String message) {
    super(Messages.oneLine(message));
  }
}
