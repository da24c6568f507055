package org.qosbind.internal.runtime.simulation.load;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RivalsTest {
  /** Nothing was tuned on the seeds from here on. */
  private static final long FIRST_SEED = Long.getLong("simulation.firstSeed", 301);

  @ParameterizedTest
  @EnumSource(names = {"HANG", "TWO_QUEUES", "RETRY_AFTER", "RARE_20_A_DAY"})
  void withTimeAsTheGoalWeKeepUpWithTheBestRival(Scenario scenario) {
    Comparison comparison = Comparison.of(scenario.setup, 1);

    assertThat(comparison.overBestRival(Run.Result::mean)).isLessThan(1.1);
    assertThat(comparison.overBestRival(Run.Result::p99)).isLessThan(1.1);
  }

  @ParameterizedTest
  @EnumSource(
      names = {"CHEAP_QUEUE_WITHIN_150_MS", "TWO_QUEUES_WITHIN_250_MS", "TWO_QUEUES_WITHIN_COST"})
  void aConstraintHoldsAndNoRivalWithinItDoesBetter(Scenario scenario) {
    Comparison comparison = Comparison.of(scenario.setup, 1);

    assertThat(comparison.goal().breach(comparison.ours())).isLessThan(0.02);
    assertThat(comparison.overBestRival(comparison.goal()::objective)).isLessThan(1.02);
  }

  @Test
  @EnabledIfSystemProperty(named = "simulation.seeds", matches = "[1-9][0-9]*")
  void report() throws IOException {
    Map<String, Setup> setups = new LinkedHashMap<>();
    for (Scenario scenario : Scenario.values()) {
      setups.put(scenario.name().toLowerCase(Locale.ROOT).replace('_', ' '), scenario.setup);
    }
    write("rivals.md", setups, Integer.getInteger("simulation.seeds"));
  }

  @Test
  @EnabledIfSystemProperty(named = "simulation.data", matches = ".+")
  void replay() throws IOException {
    write(
        "replay.md",
        new Recordings(Path.of(System.getProperty("simulation.data"))).setups(),
        Integer.getInteger("simulation.seeds", 5));
  }

  private static void write(String file, Map<String, Setup> setups, int seeds) throws IOException {
    StringBuilder table = new StringBuilder(Comparison.HEADER);
    setups.forEach(
        (name, setup) ->
            table.append(
                Comparison.of(setup, LongStream.range(FIRST_SEED, FIRST_SEED + seeds).toArray())
                    .row(name)));
    Files.writeString(Path.of("target", file), table);
  }
}
