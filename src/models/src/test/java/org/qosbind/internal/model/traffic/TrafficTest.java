package org.qosbind.internal.model.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.bpmn.Sketch;

/** How counts move a frequency over time. */
class TrafficTest {
  private static final int SEEDS = 20;
  private static final long HALF_LIFE = 60_000;

  private final ProcessModel model = Sketch.of("start xor p=0.3 a", "xor b").model();
  private final Random random = new Random(1);
  private Traffic traffic = Traffic.NONE;
  private long now = 1_000_000;
  private int moves;

  @Test
  void steadyTrafficSeldomMovesAValue() {
    for (int run = 0; run < SEEDS; run++) {
      traffic = Traffic.NONE;
      run(600, 0.3);
    }
    assertThat(moves).as("moves in 200 minutes").isLessThanOrEqualTo(10);
  }

  @Test
  void aShiftIsFollowedWithinSecondsAndEndsCloseToTheTruth() {
    for (int run = 0; run < SEEDS; run++) {
      traffic = Traffic.NONE;
      run(120, 0.3);
      moves = 0;
      run(5, 0.7);
      assertThat(share()).isCloseTo(0.7, within(0.1));
      run(175, 0.7);
      assertThat(share()).isCloseTo(0.7, within(0.015));
      assertThat(moves).isLessThanOrEqualTo(10);
    }
  }

  @Test
  void aProcessThatSeldomRunsStillLearns() {
    for (int i = 0; i < 200; i++) {
      step(3_600_000, 1, 0.8);
    }
    assertThat(share()).isCloseTo(0.8, within(0.1));
  }

  @Test
  void silenceKeepsTheValuesAndLetsNewCountsWeighMore() {
    run(120, 0.7);
    Map<String, Double> before = traffic.settled();
    Traffic fresh = traffic;
    Traffic faded = traffic.absorb(model, Map.of(), now + 10_000 * HALF_LIFE, HALF_LIFE);
    assertThat(faded.settled()).isEqualTo(before);
    Map<String, Long> few = Map.of("xor-b", 20L);
    assertThat(fresh.absorb(model, few, now, HALF_LIFE).settled()).isEqualTo(before);
    assertThat(faded.absorb(model, few, now, HALF_LIFE).settled().get("xor-a")).isLessThan(0.5);
  }

  @Test
  void theArrivalRateFollowsTheInstancesAndFadesWithoutThem() {
    assertThat(traffic.arrivalRate(now)).isEmpty();
    step(500, 50, 0.3);
    assertThat(traffic.arrivalRate(now)).isEmpty();
    run(30, 0.3);
    assertThat(traffic.arrivalRate(now).orElseThrow()).isCloseTo(100, within(1.0));
    assertThat(traffic.arrivalRate(now + 10 * HALF_LIFE).orElseThrow()).isLessThan(1);
  }

  @Test
  void theArrivalsOfNodesWithDifferentClocksAddUp() {
    for (int i = 0; i < 100; i++) {
      run(1, 0.3);
      traffic = traffic.absorb(model, Map.of("process", 40L), now - 3000, HALF_LIFE);
    }
    assertThat(traffic.arrivalRate(now).orElseThrow()).isCloseTo(140, within(5.0));
  }

  /** At 100 instances a second. */
  private void run(int seconds, double share) {
    for (int i = 0; i < 2 * seconds; i++) {
      step(500, 50, share);
    }
  }

  private void step(long millis, long instances, double share) {
    long first = random.doubles(instances).filter(draw -> draw < share).count();
    Map<String, Long> counts =
        Map.of("process", instances, "xor-a", first, "xor-b", instances - first);
    now += millis;
    Traffic next = traffic.absorb(model, counts, now, HALF_LIFE);
    moves += next.settled().equals(traffic.settled()) ? 0 : 1;
    traffic = next;
  }

  private double share() {
    return model.problem(traffic.settled()).composition().visits().get("a");
  }
}
