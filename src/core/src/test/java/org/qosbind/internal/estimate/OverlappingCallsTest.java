package org.qosbind.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Calls of a slow provider overlap, and do not end in the order in which they started. */
class OverlappingCallsTest {
  private static final String TIME = "responseTime";

  private final Breaker breaker = new Breaker(5000);
  private final Holdback holdback = new Holdback();
  private final Map<String, Window> batch = new HashMap<>();

  @Test
  void rareFailuresThatOvertakeTheAnswersAreNoOutage() {
    failAmongOtherCalls(7);
    assertThat(breaker.state().ejected()).isFalse();
  }

  @Test
  void aBacklogOfCallsDoesNotHideAnOutage() {
    failAmongOtherCalls(8);
    assertThat(breaker.state().ejected()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0.9, 6", "0.7, 12", "0.1, 14"})
  void theFlakierAProviderTheLongerTheRunThatEjectsIt(double availability, int failures) {
    for (int call = 1; call <= failures; call++) {
      assertThat(breaker.state().ejected()).isFalse();
      breaker.started();
      breaker.failed(call, call, availability);
    }
    assertThat(breaker.state().ejected()).isTrue();
  }

  @Test
  void aBacklogDoesNotHideTheOutageOfAFlakyProviderForEver() {
    for (int call = 1; call <= 300; call++) {
      breaker.started();
      if (call % 10 == 0) {
        breaker.failed(call, call, 0.8);
      }
    }
    assertThat(breaker.state().ejected()).isTrue();
  }

  @Test
  void answersToEarlierCallsDoNotHideAnOutage() {
    for (int i = 0; i < 4; i++) {
      breaker.failed(1000 + i, 1000 + i, 0.995);
      breaker.answered(i, 1000 + i);
    }
    assertThat(breaker.state().ejected()).isTrue();
  }

  @Test
  void manyAnswersToEarlierCallsEndARun() {
    breaker.failed(1000, 1000, 0.995);
    int isolated = 0;
    for (int i = 0; i < 10; i++) {
      isolated += breaker.answered(i, 1000 + i);
    }
    assertThat(isolated).isEqualTo(1);
    assertThat(breaker.run()).isZero();
  }

  @Test
  void callsThatStartedTogetherCountTogether() {
    assertThat(holdback.holds(TIME, 400, 0, 1000, 400)).isTrue();
    holdback.release(1000, 0, 0, this::addToBatch);
    assertThat(batch).isEmpty();
    assertThat(holdback.holds(TIME, 1400, 0, 1000, 1400)).isTrue();
    holdback.release(3000, 0, 0, this::addToBatch);
    holdback.release(4000, 0, 0, this::addToBatch);
    assertThat(batch.get(TIME).sum()).isEqualTo(1800);
  }

  @Test
  void quickOrUnknownProvidersDoNotWait() {
    assertThat(holdback.holds(TIME, 40, 0, 100, 40)).isFalse();
    assertThat(holdback.holds(TIME, 40, 0, Double.NaN, 40)).isFalse();
  }

  @Test
  void aCallThatOutlastsTheWaitCountsAtOnce() {
    holdback.holds(TIME, 9000, 0, 1000, 9000);
    holdback.release(9000, 1, 0, this::addToBatch);

    assertThat(batch.get(TIME).sum()).isEqualTo(9000);
  }

  @Test
  void aLateCallFromBeforeAFallOfTheShareBelongsInTheMeanButIsHardlyCurrent() {
    holdback.holds(TIME, 400, 0, 1000, 400);
    for (long now = 500; now <= 20_000; now += 500) {
      holdback.release(now, Math.min(now, 10_000) / 10, 0, this::addToBatch);
    }
    List<Batch> released = new ArrayList<>();

    holdback.holds(TIME, 15_000, 5000, 1000, 20_000);
    holdback.release(20_500, 1000, 0, (attribute, samples) -> released.add(samples));

    assertThat(released.get(0).current().weight()).isLessThan(0.02);
    assertThat(released.get(0).all().sum()).isCloseTo(15_000, within(1e-6));
  }

  @Test
  void theReleaseDoesNotPauseWhenTheWaitGrows() {
    holdback.holds(TIME, 400, 0, 1000, 400);
    holdback.release(2000, 0, 0, this::addToBatch);

    holdback.holds(TIME, 500, 1600, 10_000, 2100);
    holdback.release(6000, 0, 0, this::addToBatch);

    assertThat(batch.get(TIME).sum()).isEqualTo(900);
  }

  private void failAmongOtherCalls(int failures) {
    for (int call = 1; call <= 200 * failures; call++) {
      breaker.started();
      if (call % 200 == 0) {
        breaker.failed(call, call, 0.995);
      }
    }
  }

  private void addToBatch(String attribute, Batch samples) {
    batch.merge(attribute, samples.current(), Window::plus);
  }
}
