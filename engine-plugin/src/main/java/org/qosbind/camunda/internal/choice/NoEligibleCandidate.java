package org.qosbind.camunda.internal.choice;

import org.camunda.bpm.engine.ProcessEngineException;
import org.qosbind.internal.runtime.support.Messages;

/**
 * Fails a task before any call. Without a cause, no error event takes it for a provider's fault.
 */
public final class NoEligibleCandidate extends ProcessEngineException {
  private static final long serialVersionUID = 1;

  NoEligibleCandidate(String message) {
    super(Messages.oneLine(message));
  }
}
