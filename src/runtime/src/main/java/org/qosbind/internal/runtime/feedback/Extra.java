package org.qosbind.internal.runtime.feedback;

import org.qosbind.internal.problem.Attribute;

/**
 * Something that each run adds to an instance, besides its calls.
 *
 * @param name a step's or task's id. For {@link Kind#REDONE} and {@link Kind#CALLED} an attribute,
 *     a space and that id
 */
public record Extra(Kind kind, String name) {
  public static final Extra OVERHEAD = new Extra(Kind.OVERHEAD, "");
  public static final Extra ENGINE = new Extra(Kind.ENGINE, "");

  /** Their names are stored. */
  public enum Kind {
    /**
     * The time of a step without candidates. A path with a slash at its end stands for a steered
     * instance's time besides its steps.
     */
    STEP,
    /** The time from a bound task's start until a worker begins its first call. */
    QUEUE,
    /** An instance's time in the engine and in the job queue. */
    OVERHEAD,
    /** The engine's part of that. */
    ENGINE,
    /** The time from a task's failed round to its next. */
    PAUSE,
    /** What other steps spend again in that time. */
    REDONE,
    /** What a called process spends that is not steered. */
    CALLED
  }

  public static Extra redone(String attribute, String task) {
    return new Extra(Kind.REDONE, attribute + " " + task);
  }

  public static Extra called(String attribute, String callActivity) {
    return new Extra(Kind.CALLED, attribute + " " + callActivity);
  }

  private boolean isAmount() {
    return kind == Kind.REDONE || kind == Kind.CALLED;
  }

  String attribute() {
    return isAmount() ? name.substring(0, name.indexOf(' ')) : Attribute.RESPONSE_TIME.name();
  }

  String element() {
    return isAmount() ? name.substring(name.indexOf(' ') + 1) : name;
  }

  String key() {
    return kind + " " + name;
  }

  static Extra parse(String key) {
    String[] words = key.split(" ", 2);
    return new Extra(Kind.valueOf(words[0]), words[1]);
  }
}
