package org.qosbind.internal.runtime.provider;

/**
 * A call that one of this node's threads is making. Its provider's {@link Load} guards the rest.
 */
public final class OpenCall {
  final Load load;
  final long startedAt;

  /** When it becomes overdue. */
  final long deadline;

  /** The provider's other open calls as it started. */
  final int others;

  final boolean probe;

  /** NaN for a call that is open, or whose time says nothing. */
  double millis = Double.NaN;

  boolean ended;

  OpenCall(Load load, long startedAt, long timeout, int others, boolean probe) {
    this.load = load;
    this.startedAt = startedAt;
    this.deadline = startedAt + timeout;
    this.others = others;
    this.probe = probe;
  }

  /** Ends a call that never reached the provider. Does nothing to one that has ended. */
  public void drop(long now) {
    load.close(this, Double.NaN, false, now);
  }
}
