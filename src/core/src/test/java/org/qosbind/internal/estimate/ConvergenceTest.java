package org.qosbind.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The value that plans use comes to the true mean of 100, at one call a second. */
class ConvergenceTest {
  private static final int BATCH = 20;

  private final SplittableRandom random = new SplittableRandom(1);
  private Estimate estimate = Estimate.NONE;
  private long calls;
  private int moves;

  private double logNormal(double sigma) {
    return 100 * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
  }

  private double pareto() {
    return 100 * (0.8 / 1.8) * Math.pow(1 - random.nextDouble(), -1 / 1.8);
  }

  private void feed(Measure measure, double declared, int count, DoubleSupplier values) {
    for (int i = 0; i < count; i += BATCH) {
      WindowSum batch = new WindowSum();
      for (int call = 0; call < BATCH; call++) {
        batch.add(Batch.of(measure.sample(values.getAsDouble())));
      }
      calls += BATCH;
      double before = Objects.requireNonNullElse(estimate.settled(), declared);
      estimate =
          estimate.absorb(measure, batch.total(), declared, new Age(1000 * calls, calls, 600_000));
      moves += Objects.requireNonNullElse(estimate.settled(), declared) == before ? 0 : 1;
    }
  }

  static Stream<Arguments> tails() {
    return Stream.of(Measure.AMOUNT, Measure.DURATION)
        .flatMap(
            measure ->
                Stream.of(50, 92, 108, 200)
                    .flatMap(
                        declared ->
                            Stream.of(true, false)
                                .map(pareto -> Arguments.of(measure, declared, pareto))));
  }

  @ParameterizedTest
  @MethodSource("tails")
  void aHeavyTailsMeanIsFoundInFewSteps(Measure measure, int declared, boolean pareto) {
    feed(measure, declared, 200_000, () -> pareto ? pareto() : logNormal(1.5));

    assertThat(estimate.settled()).isCloseTo(100, within(2.5));
    assertThat(moves).isLessThan(12);
  }

  @Test
  void aLongMemoryDoesNotHideASmallStep() {
    feed(Measure.DURATION, 100, 100_000, () -> logNormal(1.5));
    feed(Measure.DURATION, 100, 60_000, () -> 1.12 * logNormal(1.5));

    assertThat(estimate.settled()).isCloseTo(112, withinPercentage(4));
  }

  @Test
  void oneFreakCallIsForgotten() {
    Queue<Double> freak = new ArrayDeque<>(List.of(100_000.0));
    feed(Measure.DURATION, 50, 60_000, () -> freak.isEmpty() ? logNormal(0.4) : freak.remove());

    assertThat(estimate.settled()).isCloseTo(100, within(2.0));
    assertThat(estimate.windows().get(4).histogram().reachedBy(0)).isLessThan(1000);
  }

  @Test
  void oneFreakCallAddsAtMostHalfToAMeasuredTime() {
    feed(Measure.DURATION, 50, 1000, () -> logNormal(0.4));
    Queue<Double> freak = new ArrayDeque<>(List.of(1e6));
    feed(Measure.DURATION, 50, 2000, () -> freak.isEmpty() ? logNormal(0.4) : freak.remove());

    assertThat(estimate.settled()).isBetween(100.0, 155.0);
  }

  @Test
  void afterAMishapTheDeclaredValueReturnsAsItWas() {
    feed(Measure.DURATION, 100, BATCH, () -> 2 * logNormal(0.4));
    assertThat(estimate.settled()).isGreaterThan(150);

    feed(Measure.DURATION, 100, 1000, () -> logNormal(0.4));
    assertThat(estimate.settled()).isEqualTo(100);
    assertThat(moves).isLessThanOrEqualTo(3);
  }

  @Test
  void anEstimateThatWasStoredWithFourWindowsGoesOn() {
    feed(Measure.DURATION, 50, 1000, () -> logNormal(0.4));
    Estimate now = estimate;
    List<Window> four = new ArrayList<>(now.windows());
    four.remove(3);
    estimate =
        new Estimate(
            four,
            now.since(),
            now.at(),
            now.stated(),
            now.settled(),
            now.settledOn(),
            now.spread(),
            now.streaks(),
            now.shiftedAt(),
            now.calls());

    assertThat(estimate).isEqualTo(now);
  }
}
