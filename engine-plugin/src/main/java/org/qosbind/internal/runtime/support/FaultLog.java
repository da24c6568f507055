package org.qosbind.internal.runtime.support;

import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs background work that must not throw, and logs a lasting fault once a minute. */
public final class FaultLog {
  private static final Logger LOG = LoggerFactory.getLogger(FaultLog.class);
  private static final long QUIET_MILLIS = 60_000;

  private final Clock clock;
  private final Map<String, Long> quietUntil = new ConcurrentHashMap<>();

  public FaultLog(Clock clock) {
    this.clock = clock;
  }

  /** Returns whether the work succeeded. */
  public boolean attempt(String what, Runnable work) {
    try {
      work.run();
      return true;
    } catch (RuntimeException e) {
      long now = clock.millis();
      if (now >= quietUntil.getOrDefault(what, Long.MIN_VALUE)) {
        quietUntil.put(what, now + QUIET_MILLIS);
        LOG.warn(
            "qosbind cannot {}, and keeps its policies meanwhile: {}", what, Messages.cause(e));
        LOG.debug("The cause in full", e);
      }
      return false;
    }
  }
}
