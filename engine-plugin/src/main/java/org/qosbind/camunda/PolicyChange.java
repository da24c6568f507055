package org.qosbind.camunda;

import java.time.Instant;

/**
 * Why one policy replaced the one before. Immutable and thread-safe.
 *
 * <p>Not for users to implement, since later versions add methods.
 */
public interface PolicyChange {
  /** The {@linkplain ProcessPolicy#version version} that began with this change. */
  long version();

  /** When it was planned. */
  Instant time();

  /** What had changed, as text for people. */
  String reason();
}
