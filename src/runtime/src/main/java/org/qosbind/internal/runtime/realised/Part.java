package org.qosbind.internal.runtime.realised;

import org.qosbind.internal.model.text.Text;

/**
 * Where some of the time or money went.
 *
 * @param element a task's or step's id; empty for what belongs to none
 */
public record Part(String attribute, Kind kind, String element) {
  /** As in the public {@code Realised}, which describes the constants. Their names are stored. */
  public enum Kind {
    CALLS,
    REPEATS,
    STEP,
    WAIT,
    QUEUE,
    ENGINE
  }

  /** Neither an attribute nor a kind has a space in its name. */
  String key() {
    return attribute + " " + kind + " " + element;
  }

  static Part parse(String key) {
    String[] words = key.split(" ", 3);
    return new Part(words[0], Kind.valueOf(words[1]), words[2]);
  }

  /** For people. */
  String label() {
    String name = Text.quote(element);
    return switch (kind) {
      case CALLS -> "calls of " + name;
      case REPEATS -> element.isEmpty() ? "repeated transactions" : "repeats at " + name;
      case STEP -> "step " + name;
      case WAIT -> "the wait at " + name;
      case QUEUE -> element.isEmpty() ? "the job queue" : "the workers' queue at " + name;
      case ENGINE -> "the engine";
    };
  }
}
