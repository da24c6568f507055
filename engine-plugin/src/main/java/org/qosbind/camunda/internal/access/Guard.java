package org.qosbind.camunda.internal.access;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a fault in measuring or rerouting away from the process instance. */
public final class Guard {
  private static final Logger LOG = LoggerFactory.getLogger(Guard.class);
  private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** A fault can recur with every call. The keys are constants, so this stays small. */
  private static final Map<String, Long> LAST_LOGGED = new ConcurrentHashMap<>();

  private Guard() {}

  /** Returns whether the work succeeded. */
  public static boolean run(String activity, Runnable work) {
    try {
      work.run();
      return true;
    } catch (RuntimeException e) {
      warn(activity, e.toString());
      return false;
    }
  }

  /** The work's result, or null after a fault. */
  public static <T> @Nullable T get(String activity, Supplier<@Nullable T> work) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      warn(activity, e.toString());
      return null;
    }
  }

  public static void warn(String activity, String cause) {
    long now = System.nanoTime();
    Long last = LAST_LOGGED.get(activity);
    if (last == null || now - last > QUIET_NANOS) {
      LAST_LOGGED.put(activity, now);
      LOG.warn("qosbind could not {}; the instance goes on. {}", activity, Messages.oneLine(cause));
    }
  }
}
