package org.qosbind.internal.runtime.provider;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Estimates how many threads the engine has for a pool's calls, from those seen. Thread-safe. */
final class CallingThreads {
  /** With more, no few calls can take them all. */
  private static final int MOST = 256;

  private static final long MEMORY_MILLIS = 600_000;

  private final Map<Long, Long> lastSeen = new ConcurrentHashMap<>();

  /**
   * Notes that the current thread starts a call, and returns its id. It counts for as long as that
   * is open.
   */
  long enter() {
    long id = Thread.currentThread().getId();
    if (lastSeen.size() < MOST || lastSeen.containsKey(id)) {
      lastSeen.put(id, Long.MAX_VALUE);
    }
    return id;
  }

  void leave(long id, long now) {
    lastSeen.replace(id, now);
  }

  /** Whether so many open calls, and one more, would hold this share of the threads. */
  boolean wouldHold(int open, double share, long now) {
    lastSeen.values().removeIf(time -> time < now - MEMORY_MILLIS);
    int threads = lastSeen.size();
    return open < threads && open + 1 >= share * threads;
  }
}
