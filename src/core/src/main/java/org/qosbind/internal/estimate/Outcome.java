package org.qosbind.internal.estimate;

/** How a call ended. Users write these names, in lower case. */
public enum Outcome {
  /** The provider did its job, also if its answer is a business error. */
  ANSWERED,
  /** The provider's fault. */
  FAILED,
  /** The request's fault, for which nobody is blamed. */
  REJECTED,
  /** The provider is well, but full. */
  THROTTLED
}
