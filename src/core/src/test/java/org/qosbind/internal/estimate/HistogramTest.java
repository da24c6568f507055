package org.qosbind.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.problem.Spread;

class HistogramTest {
  private final SplittableRandom random = new SplittableRandom(3);
  private Estimate estimate = Estimate.NONE;
  private long now;

  private double logNormal() {
    return 100 * Math.exp(0.5 * random.nextGaussian());
  }

  /** Feeds batches of 50 calls, and returns how often the settled histogram changed. */
  private int feed(int batches, DoubleSupplier millis) {
    int changes = 0;
    for (int i = 0; i < batches; i++) {
      Window batch = Window.EMPTY;
      for (int call = 0; call < 50; call++) {
        batch = batch.plus(Measure.DURATION.sample(millis.getAsDouble()));
      }
      Histogram before = estimate.spread();
      now += 500;
      estimate = estimate.absorb(Measure.DURATION, Batch.of(batch), 100, new Age(now, 0, 600_000));
      changes += Objects.equals(before, estimate.spread()) ? 0 : 1;
    }
    return changes;
  }

  private double shareBeyond(double millis) {
    Spread spread = estimate.spread().spread(100);
    return IntStream.range(0, spread.factors().size())
        .filter(i -> 100 * spread.factors().get(i) > millis)
        .mapToDouble(spread.probabilities()::get)
        .sum();
  }

  @Test
  void errsALittleOnTheSlowSide() {
    feed(400, this::logNormal);

    assertThat(shareBeyond(0)).isCloseTo(1, within(1e-9));
    assertThat(shareBeyond(100)).isBetween(0.5, 0.65);
    assertThat(shareBeyond(100 * Math.exp(0.5 * 2.326))).isBetween(0.01, 0.02);
  }

  @Test
  void aConstantTimeHasNoSpread() {
    feed(10, () -> 100);

    assertThat(estimate.spread().spread(100)).isEqualTo(Spread.NONE);
  }

  @Test
  void aSteadyProviderSettles() {
    feed(1000, this::logNormal);

    assertThat(feed(4000, this::logNormal)).isZero();
  }

  @Test
  void aStepChangeDropsTheOldTail() {
    feed(200, this::logNormal);
    feed(2, () -> 10);

    assertThat(shareBeyond(10)).isZero();
  }

  @Test
  void aTailThatGrowsIsNoticedThoughTheTypicalCallStays() {
    feed(1000, this::logNormal);
    feed(1000, () -> random.nextInt(100) == 0 ? 900 : logNormal());

    assertThat(shareBeyond(800)).isGreaterThan(0.005);
  }

  @Test
  void staysBoundedWhateverTheTimes() {
    feed(200, () -> Math.exp(random.nextDouble(-5, 40)));

    assertThat(estimate.spread().bins()).hasSizeLessThanOrEqualTo(256);
    assertThat(estimate.spread().spread(100).factors()).hasSizeLessThanOrEqualTo(24);
  }
}
