package org.qosbind.camunda.internal.store;

import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.awaitility.Awaitility;

/** Runs work on several threads, and waits for the plugin's own. */
final class Threads {
  private Threads() {}

  /** Starts all at the same moment, and passes on a failure. */
  static void run(int threads, Runnable work) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    CyclicBarrier start = new CyclicBarrier(threads);
    Callable<Void> task =
        () -> {
          start.await();
          work.run();
          return null;
        };
    try {
      for (Future<Void> result : pool.invokeAll(Collections.nCopies(threads, task))) {
        result.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  /** For other processes and real timers. The limit only ends a test that would hang. */
  static void await(String what, Callable<Boolean> condition) {
    Awaitility.await(what)
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(25))
        .atMost(Duration.ofSeconds(45))
        .until(condition);
  }
}
