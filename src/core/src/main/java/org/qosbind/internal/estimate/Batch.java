package org.qosbind.internal.estimate;

/**
 * New samples of one attribute.
 *
 * @param current those that show what the provider is like now
 * @param stragglers slow calls left over from a time with more calls. They belong in the mean, but
 *     would pass for a slowdown among the few that have started since.
 */
public record Batch(Window current, Window stragglers) {
  public static Batch of(Window current) {
    return new Batch(current, Window.EMPTY);
  }

  Window all() {
    return current.plus(stragglers);
  }
}
