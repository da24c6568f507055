package org.qosbind.internal.runtime.routing;

import org.qosbind.internal.runtime.support.Messages;

/** Conditions or a group leave a task no candidate. The message gives each reason. */
public final class NoEligibleCandidateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  NoEligibleCandidateException(String message) {
    super(Messages.oneLine(message));
  }
}
