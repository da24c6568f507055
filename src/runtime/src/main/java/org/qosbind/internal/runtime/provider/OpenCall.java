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
  final long thread;

  /** NaN for a call that is open, or whose time says nothing. */
  double millis = Double.NaN;

  boolean ended;

  /** Whether {@link Latency} is done with it, which may be before its end. */
  boolean judged;

  OpenCall(Load load, long startedAt, long timeout, int others, boolean probe, long thread) {
    this.thread = thread;
    this.load = load;
    this.startedAt = startedAt;
    this.deadline = startedAt + timeout;
    this.others = others;
    this.probe = probe;
  }

  /**
   * Notes that the call has given its thread back. Does nothing to one that has ended.
   *
   * @param time NaN if it says nothing about the provider
   * @param answered whether it shows that the provider responds
   */
  public void end(double time, boolean answered, long now) {
    load.close(this, time, answered, now);
  }
}
