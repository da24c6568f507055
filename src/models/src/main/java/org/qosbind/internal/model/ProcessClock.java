package org.qosbind.internal.model;

/** What the response time of an instance is: the values of {@code qos.clock}. */
public enum ProcessClock {
  /** From its start to its end, where a wait counts as its {@code qos.fixed}. */
  WORK,
  /** From its start to its end. */
  WALL,
  /** Bound calls and {@code qos.fixed} alone. */
  CALLS
}
