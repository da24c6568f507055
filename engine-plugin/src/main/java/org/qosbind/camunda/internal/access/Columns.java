package org.qosbind.camunda.internal.access;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.EngineLimits;
import org.qosbind.internal.model.text.Text;

/** What the engine's columns hold. It would notice a longer value only at the flush. */
public final class Columns {
  private Columns() {}

  public static boolean holdsText(@Nullable Object value) {
    return !(value instanceof String text) || text.length() <= EngineLimits.TEXT;
  }

  /** Returns the topic, or throws. */
  public static String topic(@Nullable Object value) {
    if (value instanceof String topic && topic.length() <= EngineLimits.TOPIC) {
      return topic;
    }
    throw new IllegalArgumentException(
        "the topic is no text of at most " + EngineLimits.TOPIC + " characters");
  }

  /** Throws unless the variable can hold the value. */
  public static void requireText(String name, @Nullable Object value) {
    if (!holdsText(value)) {
      throw new IllegalArgumentException(
          Text.quote(name) + " would have more than " + EngineLimits.TEXT + " characters");
    }
  }
}
