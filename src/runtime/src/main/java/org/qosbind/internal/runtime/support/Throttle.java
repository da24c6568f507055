package org.qosbind.internal.runtime.support;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Lets a message that can recur with every call into the log once a minute. Thread-safe. */
public final class Throttle {
  private static final long QUIET_MILLIS = 60_000;

  private final Map<String, Long> loggedAt = new ConcurrentHashMap<>();

  public boolean isDue(String topic, long now) {
    Long last = loggedAt.get(topic);
    if (last != null && Math.abs(now - last) < QUIET_MILLIS) {
      return false;
    }
    loggedAt.put(topic, now);
    return true;
  }
}
