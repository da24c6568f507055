package org.qosbind.benchmarks.overhead;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class OverheadTest {
  @Test
  void everyRowGetsItsFiguresOnATinyCase() {
    Overhead overhead = new Overhead(new Overhead.Effort(Duration.ofMillis(10), 0, 2));

    overhead.rows().values().forEach(Runnable::run);

    assertThat(overhead.tables().get(0).toString())
        .containsPattern("1 thread \\| \\d+ ns, [\\d.]+ bytes \\| round robin, \\d+ ns")
        .containsPattern("2 threads \\| \\d+ ns")
        .containsPattern("fixed endpoints, \\d+ \\| [\\d.]+%")
        .containsPattern("2 definitions \\| [\\d.]+%");
  }
}
