package org.qosbind.internal.runtime.support;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A daemon thread that starts with its first work. Thread-safe. */
public final class BackgroundThread implements Executor {
  private static final Logger LOG = LoggerFactory.getLogger(BackgroundThread.class);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
  private final ScheduledThreadPoolExecutor executor;

  public BackgroundThread(String name) {
    executor = new ScheduledThreadPoolExecutor(1, work -> newThread(work, name));
    executor.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  /** Takes over nothing from its creator that would keep an application's classes alive. */
  private Thread newThread(Runnable work, String name) {
    Thread thread = new Thread(null, work, name, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(BackgroundThread.class.getClassLoader());
    threads.add(thread);
    return thread;
  }

  @Override
  public void execute(Runnable work) {
    if (threads.contains(Thread.currentThread())) {
      // The thread's last work can still hand work to itself, which the executor would refuse.
      work.run();
    } else {
      executor.execute(guarded(work));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Guarded work logs its own failures.
  public void repeat(Duration pause, Runnable work) {
    long millis = pause.toMillis();
    executor.scheduleWithFixedDelay(guarded(work), millis, millis, TimeUnit.MILLISECONDS);
  }

  /** The executor would swallow a failure, and never repeat the work again. */
  private static Runnable guarded(Runnable work) {
    return () -> {
      try {
        work.run();
      } catch (RuntimeException | Error e) {
        LOG.error("qosbind's background work failed.", e);
      }
    };
  }

  /** Runs what is queued, and waits for the thread to end. */
  public void stop() {
    executor.shutdown();
    if (!join(PATIENCE)) {
      // Only now, because an interrupt makes an embedded H2 close its file.
      LOG.warn("qosbind's background work has not ended; the latest measurements may be lost.");
      executor.shutdownNow();
      join(Duration.ofSeconds(1));
    }
  }

  /** Containers often close an engine from a thread that they have interrupted. */
  private boolean join(Duration limit) {
    long deadline = System.nanoTime() + limit.toNanos();
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive() && deadline - System.nanoTime() > 0) {
        try {
          TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return threads.stream().noneMatch(Thread::isAlive);
  }
}
