package org.qosbind.internal.runtime.provider;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Estimates how many threads the engine has for a pool's calls, from those seen. Thread-safe. */
final class CallingThreads {
  /** With more, no few calls can take them all. */
  private static final int MOST = 256;

  private static final long MEMORY_MILLIS = 600_000;

  private final Map<Long, Long> lastSeen = new ConcurrentHashMap<>();

  void seen(long now) {
    Long id = Thread.currentThread().getId();
    Long before = lastSeen.get(id);
    if (before == null ? lastSeen.size() < MOST : now - before > MEMORY_MILLIS / 10) {
      lastSeen.put(id, now);
    }
  }

  /** Whether so many open calls, and one more, would hold this share of the threads. */
  boolean wouldHold(int open, double share, long now) {
    lastSeen.values().removeIf(time -> now - time > MEMORY_MILLIS);
    int threads = lastSeen.size();
    return open < threads && open + 1 >= share * threads;
  }
}
