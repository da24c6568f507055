package org.qosbind.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.estimate.ChangeDetector.DEFAULT;
import static org.qosbind.internal.estimate.ChangeDetector.deviance;

import org.junit.jupiter.api.Test;

class ChangeDetectorTest {
  @Test
  void theDevianceOfSharesIsTheLikelihoodRatioStatistic() {
    double g = 2 * (40 * Math.log(40 / 30.0) + 60 * Math.log(60 / 70.0));

    assertThat(deviance(new double[] {40, 60, 0}, new double[] {0.3, 0.7, 0}))
        .isCloseTo(g, within(1e-9));
  }

  @Test
  void aLargeCountShiftsAtFourStandardDeviations() {
    assertThat(DEFAULT.isShift(deviance(10_390, 10_000), 1)).isFalse();
    assertThat(DEFAULT.isShift(deviance(10_410, 10_000), 1)).isTrue();
    assertThat(DEFAULT.isShift(deviance(10_410, 10_000), 2)).isFalse();
  }

  @Test
  void anOutcomeThatWasHeldImpossibleIsAShiftOnceItRepeats() {
    assertThat(DEFAULT.isShift(deviance(new double[] {999, 1}, new double[] {1, 0}), 1)).isFalse();
    assertThat(DEFAULT.isShift(deviance(new double[] {997, 3}, new double[] {1, 0}), 1)).isTrue();
  }

  @Test
  void aRefinementNeedsTwiceTheCountsAndADifference() {
    assertThat(ChangeDetector.isRefinement(deviance(200, 170), 200, 100)).isTrue();
    assertThat(ChangeDetector.isRefinement(deviance(200, 170), 200, 101)).isFalse();
    assertThat(ChangeDetector.isRefinement(deviance(200, 195), 200, 100)).isFalse();
  }
}
