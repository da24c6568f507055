package org.qosbind.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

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
    holdback.release(2000, this::addToBatch);
    assertThat(batch).isEmpty();
    assertThat(holdback.holds(TIME, 2400, 0, 1000, 2400)).isTrue();
    holdback.release(3000, this::addToBatch);
    holdback.release(4000, this::addToBatch);
    assertThat(batch.get(TIME).sum()).isEqualTo(2800);
  }

  @Test
  void quickOrUnknownProvidersAndOverdueCallsDoNotWait() {
    assertThat(holdback.holds(TIME, 40, 0, 100, 40)).isFalse();
    assertThat(holdback.holds(TIME, 40, 0, Double.NaN, 40)).isFalse();
    assertThat(holdback.holds(TIME, 9000, 0, 1000, 9000)).isFalse();
  }

  private void failAmongOtherCalls(int failures) {
    for (int call = 1; call <= 200 * failures; call++) {
      breaker.started();
      if (call % 200 == 0) {
        breaker.failed(call, call, 0.995);
      }
    }
  }

  private void addToBatch(String attribute, Window samples) {
    batch.merge(attribute, samples, Window::plus);
  }
}
