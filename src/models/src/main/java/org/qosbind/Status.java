package org.qosbind;

/** How planning came out. Later versions may add constants. */
public enum Status {
  /** There is a policy that keeps every constraint. */
  SOLVED,
  /** The constraints cannot hold together, or no policy was found: see {@link Result#proved()}. */
  INFEASIBLE,
  /** The input has a mistake, or the solver failed on it. */
  INVALID
}
