package org.qosbind.benchmarks.overhead;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.qosbind.benchmarks.Sample;

/**
 * Instances a second with the plugin, and with fixed endpoints. The two engines take turns in short
 * rounds, so that what else the machine does slows both alike.
 *
 * @param fixed instances a second of the driving thread's CPU time, for each round
 * @param bound the same with the plugin
 * @param ratios bound to fixed, for each pair of rounds
 * @param background the part of one core that the plugin's thread used meanwhile
 */
record Throughput(Sample fixed, Sample bound, Sample ratios, double background) {
  private static final int INSTANCES_PER_ROUND = 20;

  static Throughput measure(Duration warmUp, Duration length) {
    try (Engine fixed = new Engine(false);
        Engine bound = new Engine(true)) {
      Contest contest = new Contest(fixed, fixed.deploy(1).get(0), bound, bound.deploy(1).get(0));
      contest.run(warmUp);
      Throughput result = contest.run(length);
      if (bound.observed(contest.boundId) == 0) {
        throw new IllegalStateException("The plugin did not observe the calls.");
      }
      return result;
    }
  }

  /** What remains of a ratio if the plugin's thread has to share the driver's core. */
  double net(double ratio) {
    return ratio * (1 - background);
  }

  private record Contest(Engine fixed, String fixedId, Engine bound, String boundId) {
    Throughput run(Duration length) {
      Sample fixedRates = new Sample();
      Sample boundRates = new Sample();
      Sample ratios = new Sample();
      long backgroundBefore = bound.backgroundNanos();
      long start = System.nanoTime();
      do {
        // Each engine goes once first and once second, so that neither gains from the order.
        double fixedSeconds = seconds(fixed, fixedId);
        double boundSeconds = seconds(bound, boundId) + seconds(bound, boundId);
        fixedSeconds += seconds(fixed, fixedId);
        fixedRates.add(2 * INSTANCES_PER_ROUND / fixedSeconds);
        boundRates.add(2 * INSTANCES_PER_ROUND / boundSeconds);
        ratios.add(fixedSeconds / boundSeconds);
      } while (System.nanoTime() - start < length.toNanos());
      double background = (double) (bound.backgroundNanos() - backgroundBefore);
      return new Throughput(
          fixedRates, boundRates, ratios, background / (double) (System.nanoTime() - start));
    }

    private static double seconds(Engine engine, String definition) {
      long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      engine.run(definition, INSTANCES_PER_ROUND);
      return (double) (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before)
          / 1e9;
    }
  }
}
