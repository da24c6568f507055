package org.qosbind.internal.runtime.meter;

/**
 * An element without candidates, as an engine runs it.
 *
 * @param copied whether several runs of it can be open in one instance
 * @param fixedMillis its {@code qos.fixed} time; 0 without one
 */
public record Step(String id, Kind kind, boolean copied, double fixedMillis) {
  Step within(String prefix) {
    return prefix.isEmpty() ? this : new Step(prefix + id, kind, copied, fixedMillis);
  }

  /** What its time means. */
  public enum Kind {
    /** It runs on the engine's thread, or at a worker. */
    WORK,
    /** It waits for a person, timer, message, signal or condition. */
    WAIT,
    /** It runs another process. */
    CALL,
    /** It holds other steps, and takes no time of its own. */
    SCOPE
  }
}
