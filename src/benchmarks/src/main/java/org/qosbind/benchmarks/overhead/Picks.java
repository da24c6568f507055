package org.qosbind.benchmarks.overhead;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link PickBenchmark} under JMH. */
final class Picks {
  private static final int ITERATIONS = 8;

  /** For one pick; the time is the median of the iterations. */
  record Cost(double nanos, double bytes) {}

  private Picks() {}

  static Cost measure(String method, int threads, Duration iteration, int forks) {
    TimeValue time = TimeValue.milliseconds(iteration.toMillis());
    Options options =
        new OptionsBuilder()
            .include(PickBenchmark.class.getName() + "." + method)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .threads(threads)
            .forks(forks)
            .warmupIterations(ITERATIONS / 2)
            .warmupTime(time)
            .measurementIterations(ITERATIONS)
            .measurementTime(time)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    RunResult result = run(options);
    return new Cost(
        result.getPrimaryResult().getStatistics().getPercentile(50),
        Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
  }

  private static RunResult run(Options options) {
    try {
      return new Runner(options).runSingle();
    } catch (RunnerException e) {
      throw new IllegalStateException("JMH failed.", e);
    }
  }
}
