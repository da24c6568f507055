package org.qosbind.internal.runtime.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.simulation.Simulation.Result;

class SimulationTest {
  private static final long SEED = 1;

  /** Every scenario under one goal, and some under the others. The report has them all. */
  static Stream<Arguments> cases() {
    Stream<Arguments> others =
        Stream.of(Scenario.STEADY, Scenario.STEP_CHANGE, Scenario.OUTAGE)
            .flatMap(
                s ->
                    Stream.of(Arguments.of(World.BUDGET, s), Arguments.of(World.SLOW_DEADLINE, s)));
    Stream<Arguments> tails =
        Stream.of(Scenario.PARETO_TAIL, Scenario.HEAVY_TAIL_STEP)
            .map(s -> Arguments.of(World.SLOW_DEADLINE, s));
    return Stream.of(
            Arrays.stream(Scenario.values()).map(s -> Arguments.of(World.DEADLINE, s)),
            others,
            tails)
        .flatMap(some -> some);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void thePluginKeepsUpWithThePlannerThatKnows(World world, Scenario scenario) {
    Result plugin = Simulation.run(world, scenario, Strategy.PLUGIN, SEED);
    Result knowing = Simulation.run(world, scenario, Strategy.KNOWING, SEED);
    assertThat(plugin.utility()).isGreaterThan(0.97 * knowing.utility());
    assertThat(plugin.breach()).isLessThan(0.02);
    if (scenario == Scenario.STEADY) {
      assertThat(plugin.changes()).isLessThanOrEqualTo(3);
    } else if (scenario == Scenario.OUTAGE) {
      assertThat(plugin.lostCalls()).isBetween(1, 10);
      assertThat(plugin.secondsToReturn()).isLessThanOrEqualTo(30);
    }
  }

  /** In this run, two of an explored candidate's first calls fail. */
  @Test
  void unluckyCallsAreCorrectedInOneStep() {
    assertThat(Simulation.run(World.BUDGET, Scenario.STEADY, Strategy.PLUGIN, 202).changes())
        .isLessThanOrEqualTo(3);
  }

  /** In these runs, a few failures of a slow, sound provider come close together. */
  @ParameterizedTest
  @CsvSource({"LONG_OUTAGE, 5", "OUTAGE, 102"})
  void failuresThatOvertakeTheAnswersCostNoShareForGood(Scenario scenario, long seed) {
    Result plugin = Simulation.run(World.SLOW_DEADLINE, scenario, Strategy.PLUGIN, seed);
    assertThat(plugin.secondsToReturn()).isLessThanOrEqualTo(30);
  }

  @ParameterizedTest
  @EnumSource(World.class)
  void theScoreAgreesWithThePlanner(World world) {
    assertThat(Simulation.run(world, Scenario.STEADY, Strategy.KNOWING, SEED).utility())
        .isCloseTo(Planner.leastBreach(world.declared()).utility(), within(0.005));
  }

  @Test
  void weightsThatStayFixedMissTheAims() {
    Result fixed =
        Simulation.run(World.DEADLINE, Scenario.STEP_CHANGE, Strategy.RANDOM_WEIGHTS, SEED);
    assertThat(fixed.breach()).isGreaterThan(0.02);
  }

  @Test
  @EnabledIfSystemProperty(named = "simulation.seeds", matches = "[1-9][0-9]*")
  void report() throws IOException {
    String tables = Report.of(Integer.getInteger("simulation.seeds"));
    Files.writeString(Path.of("target", "simulation.md"), tables);
  }
}
