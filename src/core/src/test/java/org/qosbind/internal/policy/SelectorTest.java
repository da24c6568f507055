package org.qosbind.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectorTest {

  @Property(tries = 300, seed = "1")
  void driftStaysBelowOneCallAtEveryMoment(@ForAll long seed) {
    double[] shares = randomShares(new SplittableRandom(seed));
    Selector<Integer> selector = selector(seed, shares);
    int[] picks = new int[shares.length];
    double drift = 0;
    for (int call = 1; call <= 3000; call++) {
      picks[selector.pick()]++;
      for (int i = 0; i < shares.length; i++) {
        drift = Math.max(drift, Math.abs(call * shares[i] - picks[i]));
      }
    }
    assertThat(drift).isLessThan(1 - 1e-9);
  }

  @Property(tries = 100, seed = "2")
  void twoSelectorsWithRandomSharesAreNotInStep(@ForAll long seed) {
    assertIndependent(seed, randomShares(new SplittableRandom(seed)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1 1", "1 2", "1 3", "1 499 500", "1 1 499 499", "1 1 1", "1 1 2", "1 2 3", "2 3"})
  void twoSelectorsWithRoundSharesAreNotInStep(String parts) {
    assertIndependent(
        7, scaled(Stream.of(parts.split(" ")).mapToDouble(Double::valueOf).toArray()));
  }

  @Test
  void aSmallShareSurvivesFrequentPublishing() {
    Selector<Integer> selector = selector(1, 0.99, 0.01);
    int small = 0;
    for (int call = 0; call < 10_000; call++) {
      if (call % 10 == 0) {
        selector.publish(Map.of(0, 0.99, 1, 0.01));
      }
      small += selector.pick();
    }
    assertThat(small).isBetween(99, 101);
  }

  @Test
  void aKeyThatWasLongExcludedTakesNoBurst() {
    Selector<Integer> selector = selector(1, 0.5, 0.25, 0.25);
    for (int call = 0; call < 1001; call++) {
      assertThat(selector.pick(key -> key != 0)).isNotZero();
    }
    assertThat(Stream.generate(selector::pick).limit(20).filter(key -> key == 0))
        .hasSizeBetween(9, 11);
    assertThat(selector.pick(key -> false)).isNull();
  }

  @Test
  void aDroppedKeyIsNeverPickedAgain() {
    Selector<Integer> selector = selector(1, 0.3, 0.3, 0.4);
    selector.pick();
    selector.publish(Map.of(0, 0.0, 1, 0.5, 2, 0.5));
    assertThat(Stream.generate(selector::pick).limit(100)).doesNotContain(0);
  }

  @Test
  void eightThreadsLoseNoPick() throws InterruptedException {
    Selector<Integer> selector = selector(1, 0.1, 0.2, 0.7);
    AtomicIntegerArray picks = new AtomicIntegerArray(3);
    Callable<Object> work =
        Executors.callable(
            () -> Stream.generate(selector::pick).limit(20_000).forEach(picks::incrementAndGet));
    var threads = Executors.newFixedThreadPool(8);
    threads.invokeAll(Stream.generate(() -> work).limit(8).toList());
    threads.shutdown();
    assertThat(picks).containsExactly(16_000, 32_000, 112_000);
  }

  private static void assertIndependent(long seed, double[] shares) {
    Selector<Integer> first = selector(seed, shares);
    Selector<Integer> second = selector(seed + 1, shares);
    double[][] joint = new double[shares.length][shares.length];
    for (int call = 0; call < 10_000; call++) {
      joint[first.pick()][second.pick()] += 1e-4;
    }
    for (int i = 0; i < shares.length; i++) {
      for (int j = 0; j < shares.length; j++) {
        assertThat(joint[i][j]).isCloseTo(shares[i] * shares[j], within(0.025));
      }
    }
  }

  private static double[] randomShares(SplittableRandom random) {
    boolean round = random.nextBoolean();
    return scaled(
        random
            .doubles(2 + random.nextInt(7))
            .map(x -> round ? 1 + Math.floor(5 * x) : Math.pow(x, 4))
            .toArray());
  }

  private static double[] scaled(double[] parts) {
    double total = Arrays.stream(parts).sum();
    return Arrays.stream(parts).map(part -> part / total).toArray();
  }

  private static Selector<Integer> selector(long seed, double... shares) {
    Map<Integer, Double> byIndex = new LinkedHashMap<>();
    Arrays.stream(shares).forEach(share -> byIndex.put(byIndex.size(), share));
    Selector<Integer> selector = new Selector<>(new SplittableRandom(seed));
    selector.publish(byIndex);
    return selector;
  }
}
