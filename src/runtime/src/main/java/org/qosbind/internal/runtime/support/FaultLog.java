package org.qosbind.internal.runtime.support;

import java.time.Clock;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs work that must not throw, and logs its faults. A fault can recur with every call or round,
 * so each activity is logged at most once a minute. Each kind of exception gets one stack trace.
 * Thread-safe.
 */
public final class FaultLog {
  private static final Logger LOG = LoggerFactory.getLogger(FaultLog.class);

  /** For work on the threads of tasks. */
  public static final FaultLog TASKS = new FaultLog(Clock.systemUTC(), "the instance goes on");

  public static final FaultLog BACKGROUND =
      new FaultLog(Clock.systemUTC(), "instances go on under their last policy");

  private final Clock clock;
  private final String consequence;
  private final Throttle throttle = new Throttle();
  private final Set<String> traced = ConcurrentHashMap.newKeySet();

  public FaultLog(Clock clock, String consequence) {
    this.clock = clock;
    this.consequence = consequence;
  }

  /**
   * Returns whether the work succeeded.
   *
   * @param activity completes "qosbind could not"; a constant, since each one is remembered
   */
  public boolean run(String activity, Runnable work) {
    try {
      work.run();
      return true;
    } catch (RuntimeException e) {
      warn(activity, e);
      return false;
    }
  }

  /** The work's result, or null after a fault. */
  public <T> @Nullable T get(String activity, Supplier<@Nullable T> work) {
    try {
      return work.get();
    } catch (RuntimeException e) {
      warn(activity, e);
      return null;
    }
  }

  public void warn(String activity, Throwable fault) {
    boolean first = traced.add(activity + " " + fault.getClass().getName());
    if (throttle.isDue(activity, clock.millis()) || first) {
      log(activity, first ? Messages.stackTrace(fault) : Messages.cause(fault));
    }
  }

  public void warn(String activity, String cause) {
    if (throttle.isDue(activity, clock.millis())) {
      log(activity, Messages.oneLine(cause));
    }
  }

  private void log(String activity, String cause) {
    LOG.warn("qosbind could not {}; {}. {}", activity, consequence, cause);
  }
}
