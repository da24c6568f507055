package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;

/** Four definitions take turns in a cache that holds two. */
class EvictionTest extends CallFixture {
  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    return builder
        .plugin(plugin -> plugin.setCacheSize(2))
        .plugin(plugin -> plugin.setMeasure(false));
  }

  private void runInTurns(IntFunction<Model> models, int rounds) {
    List<String> ids = IntStream.range(0, 4).mapToObj(models).map(engine::deploy).toList();
    for (int round = 0; round < rounds; round++) {
      for (String id : ids) {
        engine.start(id);
        // What is evicted stays in memory until a round has stored it.
        engine.round();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mean responseTime <= 100", "50% responseTime <= 100"})
  void theSharesHold(String constraint) {
    runInTurns(
        i -> model().property("qos.constraint.time", constraint).then(fastOrCheap("t" + i)), 20);

    for (int i = 0; i < 4; i++) {
      assertThat(engine.calls.counts("t" + i)).isEqualTo(Map.of("fast", 10L, "cheap", 10L));
    }
  }

  @Test
  void aDeadProviderIsEjected() {
    providers.down.add("x-url");

    runInTurns(
        i -> model().then(Providers.Way.CLASS.task("a").property("qos.failover", "true")), 12);

    assertThat(providers.failed).hasSizeBetween(4 * 3, 4 * 5);
  }
}
