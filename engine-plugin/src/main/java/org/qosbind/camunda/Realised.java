package org.qosbind.camunda;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * How recent instances stand to one constraint, by their own time and bill, on all nodes. Immutable
 * and thread-safe. Values are in base units.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface Realised {

  /** What the instances show. Later versions may add constants. */
  enum State {
    /** The value is within the bound. A mean may be up to 2% beyond it. */
    KEPT,
    /** The value is beyond the bound by more than chance explains. */
    BROKEN,
    /** There are too few instances to tell, for how much they vary. */
    TOO_FEW
  }

  /** What time or money went on. Later versions may add constants. */
  enum Kind {
    /** A bound task's calls that did not fail. */
    CALLS,
    /** Failed calls, the pauses after them, and work that was rolled back. */
    REPEATS,
    /** A step without candidates, or a called process. */
    STEP,
    /** A wait, as far as {@code qos.clock} counts it. */
    WAIT,
    /** Waiting for a worker or for the job executor. */
    QUEUE,
    /** The engine's own work, with mappings and listeners. */
    ENGINE
  }

  /** Where some of the time or money went. */
  interface Part {
    /** What it went on. */
    Kind kind();

    /** The id of the task or step; empty for the engine and the job queue. */
    String element();

    /** How much, on average for each instance. */
    double value();
  }

  /** Whether the constraint is kept. */
  State state();

  /**
   * What the constraint limits: a mean, the worst route's mean, a quantile, the worst instance, or
   * what a budget has spent in its period. For availability, the share of the instances that ended
   * well. NaN without an instance.
   */
  double value();

  /** Half the width of a 95% interval around {@link #value}; NaN if that is. */
  double uncertainty();

  /** How many instances the figures are about. */
  long instances();

  /** How many of them were cancelled or are still running, and are already beyond the bound. */
  long unfinished();

  /**
   * The share of them that are within the bound, each by itself; NaN without any, or for a budget.
   */
  double shareWithin();

  /** When the first of them ended, or the budget's period began; empty without any. */
  Optional<Instant> since();

  /**
   * Where the constraint's attribute went, the largest part first. Parallel branches count in full,
   * so times can add up to more than an instance takes. Empty for an attribute that does not add
   * up.
   */
  List<Part> parts();
}
