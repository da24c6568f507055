package org.qosbind.internal.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistributionTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-200, 1, 1e200})
  void coarseningKeepsFewAtomsAndTheMeanAtAnyScale(double scale) {
    double[] values = IntStream.rangeClosed(1, 1000).mapToDouble(i -> i * scale).toArray();
    double[] masses = new double[values.length];
    Arrays.fill(masses, 0.001);

    Distribution coarse = Distribution.of(values, masses).coarsen(10);

    assertThat(coarse.size()).isBetween(9, 12);
    assertThat(coarse.mean() / scale).isCloseTo(500.5, withinPercentage(1e-9));
  }
}
