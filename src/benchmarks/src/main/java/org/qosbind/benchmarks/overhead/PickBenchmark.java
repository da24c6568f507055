package org.qosbind.benchmarks.overhead;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.qosbind.internal.policy.Selector;

/** One pick among five candidates. All threads share one selector, as the calls of a task do. */
@State(Scope.Benchmark)
public class PickBenchmark {
  private static final List<String> KEYS = List.of("a", "b", "c", "d", "e");
  private static final double[] SHARES = {0.41, 0.27, 0.17, 0.11, 0.04};

  private final Selector<String> selector = new Selector<>(new SplittableRandom(1));
  private final double[] credits = new double[SHARES.length];

  public PickBenchmark() {
    Map<String, Double> shares = new LinkedHashMap<>();
    KEYS.forEach(key -> shares.put(key, SHARES[shares.size()]));
    selector.publish(shares);
  }

  @Benchmark
  public String selector() {
    return selector.pick();
  }

  /** Smooth weighted round robin: each key earns its share, and the richest pays for the call. */
  @Benchmark
  public synchronized String roundRobin() {
    int richest = 0;
    for (int i = 0; i < credits.length; i++) {
      credits[i] += SHARES[i];
      if (credits[i] > credits[richest]) {
        richest = i;
      }
    }
    credits[richest] -= 1;
    return KEYS.get(richest);
  }
}
