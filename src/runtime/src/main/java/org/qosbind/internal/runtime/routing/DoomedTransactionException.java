package org.qosbind.internal.runtime.routing;

import org.qosbind.internal.runtime.support.Messages;

/** A condition has failed so that its transaction can only roll back. No call may follow in it. */
public final class DoomedTransactionException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public DoomedTransactionException(RuntimeException cause) {
    super(
        "a qos.when expression has failed and marked the transaction for rollback: "
            + Messages.cause(cause),
        cause);
  }
}
