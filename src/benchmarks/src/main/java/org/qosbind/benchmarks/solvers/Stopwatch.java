package org.qosbind.benchmarks.solvers;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Time and allocation of the calling thread since this was made. */
final class Stopwatch {
  /** CPU time is steadier on a busy machine, but leaves out garbage collection. */
  static final boolean CPU = "cpu".equals(System.getProperty("bench.clock"));

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final long allocated = THREADS.getCurrentThreadAllocatedBytes();
  private final long start = now();

  double millis() {
    return (now() - start) / 1e6;
  }

  double megabytes() {
    return (THREADS.getCurrentThreadAllocatedBytes() - allocated) / 1e6;
  }

  private static long now() {
    return CPU ? THREADS.getCurrentThreadCpuTime() : System.nanoTime();
  }
}
