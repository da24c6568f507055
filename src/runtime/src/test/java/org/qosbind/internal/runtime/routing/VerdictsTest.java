package org.qosbind.internal.runtime.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.CandidateSnapshot;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;

/** What the runtime makes of each outcome, and of calls that have none yet. */
class VerdictsTest {
  private static final Model CHEAPEST =
      process("p")
          .property("qos.weight.cost", "1")
          .then(service("a").candidate("x", "x cost=1").candidate("y", "y cost=2"));

  private final AtomicLong now = new AtomicLong(1_000_000);
  private final Store store = new MemoryStore();
  private final TestNode node = new TestNode(store, now, CatalogSource.NONE);
  private final LoadedDefinition definition = node.load(CHEAPEST, 1);

  private static Call started(LoadedDefinition on, String... failedEarlier) {
    Call call = on.router().call("a", new TestCalls.Instance(), List.of(failedEarlier));
    call.start();
    return call;
  }

  private String finish(Call call, long millis, Verdict verdict) {
    now.addAndGet(millis);
    call.end(verdict);
    call.close(Map.of());
    return call.choice().candidateId();
  }

  private void answer(int calls) {
    for (int i = 0; i < calls; i++) {
      finish(started(definition), 50, Verdict.ANSWER);
    }
    node.runtime.sync.round();
  }

  private CandidateSnapshot x() {
    return definition.candidates("a").get(0);
  }

  @Test
  void aBusinessErrorsTimeIsNotTheProviders() {
    answer(30);
    for (int i = 0; i < 200; i++) {
      finish(started(definition), 1, Verdict.BUSINESS_ERROR);
    }
    node.runtime.sync.round();

    assertThat(x().current().get("responseTime")).isCloseTo(50, within(1.0));
    assertThat(x().failures()).isZero();
  }

  @Test
  void rejectionsEjectNobody() {
    for (int i = 0; i < 10; i++) {
      finish(started(definition), 1, Verdict.REJECTION);
    }

    assertThat(x().calls()).isEqualTo(10);
    assertThat(x().ejected()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failuresStandOnlyIfTheirRequestsSucceedElsewhere(boolean succeed) {
    List<Call> first = Stream.generate(() -> started(definition)).limit(5).toList();
    first.forEach(call -> finish(call, 1, Verdict.FAILURE));
    assertThat(x().ejected()).isTrue();

    first.forEach(
        call -> finish(started(definition, "x"), 1, succeed ? Verdict.ANSWER : Verdict.FAILURE));

    assertThat(definition.candidates("a"))
        .extracting(CandidateSnapshot::ejected)
        .containsExactly(succeed, false);
  }

  @Test
  void oneRequestsRepeatsCountOnce() {
    for (int i = 0; i < 10; i++) {
      assertThat(finish(started(definition, "x", "y"), 1, Verdict.FAILURE)).isEqualTo("x");
    }

    assertThat(x().failures()).isEqualTo(10);
    assertThat(x().ejected()).isFalse();
  }

  @Test
  void anOverdueCallTurnsTrafficAwayUntilItEnds() {
    answer(30);
    Call open = started(definition);
    assertThat(open.timeoutMillis()).isEqualTo(1000);
    now.addAndGet(1001);

    assertThat(finish(started(definition), 1, Verdict.ANSWER)).isEqualTo("y");
    finish(open, 1, Verdict.ANSWER);
    assertThat(finish(started(definition), 1, Verdict.ANSWER)).isEqualTo("x");
  }

  @Test
  void aCallThatHasReturnedIsNotOpenWhileItsTaskGoesOn() {
    answer(30);
    started(definition).end(Verdict.ANSWER);
    now.addAndGet(60_000);

    assertThat(started(definition).choice().candidateId()).isEqualTo("x");
  }

  @Test
  void timesThatUsersReportGoBeforeTheStopwatch() {
    LoadedDefinition mixed = node.load(process("q").cheapestWithin(100).then(fastOrCheap("a")), 1);
    int fast = 0;
    for (int i = 1; i <= 400; i++) {
      Call call = started(mixed);
      boolean isFast = call.choice().candidateId().equals("fast");
      fast += isFast ? 1 : 0;
      now.addAndGet(1);
      call.end(Verdict.ANSWER);
      call.close(Map.of("responseTime", isFast ? 50.0 : 150.0));
      if (i % 50 == 0) {
        node.runtime.sync.round();
      }
    }

    assertThat(fast).isEqualTo(200);
  }

  @Test
  void aCallThatNeverEndsDoesNotKeepAWorkingProviderOut() {
    answer(30);
    started(definition);
    answer(1);
    now.addAndGet(1001);

    List<String> later =
        Stream.generate(() -> finish(started(definition), 100, Verdict.ANSWER)).limit(400).toList();

    assertThat(later.subList(0, 40)).containsOnly("y");
    assertThat(later.subList(300, 400)).containsOnly("x");
  }

  @Test
  void aNodeWithLostCallsAcceptsAnothersRestore() {
    TestNode second = new TestNode(store, now, CatalogSource.NONE);
    LoadedDefinition there = second.load(CHEAPEST, 1);
    answer(30);
    started(definition);
    started(definition);
    now.addAndGet(1001);
    node.runtime.sync.round();
    second.runtime.sync.round();
    assertThat(there.candidates("a").get(0).ejected()).isTrue();

    for (int i = 0; i < 60; i++) {
      finish(started(there), 100, Verdict.ANSWER);
    }
    for (int i = 0; i < 3; i++) {
      second.runtime.sync.round();
      node.runtime.sync.round();
      now.addAndGet(500);
    }

    assertThat(x().ejected()).isFalse();
  }

  @Test
  void nodesShareAPauseAndALearnedLimit() {
    TestNode second = new TestNode(store, now, CatalogSource.NONE);
    List<LoadedDefinition> both = List.of(definition, second.load(CHEAPEST, 1));
    Map<Long, Integer> taken = new HashMap<>();
    int served = 0;
    int refused = 0;
    for (int i = 0; i < 20 * 120; i++) {
      Call call = started(both.get(i % 2));
      boolean limited = call.choice().candidateId().equals("x");
      boolean full = limited && taken.merge(now.get() / 1000, 1, Integer::sum) > 15;
      finish(call, 50, full ? Verdict.throttled(0) : Verdict.ANSWER);
      served += limited && !full ? 1 : 0;
      refused += full ? 1 : 0;
      if (i % 10 == 9) {
        node.runtime.sync.round();
        second.runtime.sync.round();
      }
    }
    assertThat(served).isGreaterThan((int) (0.85 * 15 * 120));
    assertThat(refused).isLessThan((int) (0.05 * 20 * 120));

    Call refusal =
        Stream.generate(() -> started(definition))
            .filter(
                call ->
                    call.choice().candidateId().equals("x")
                        || finish(call, 50, Verdict.ANSWER).isEmpty())
            .findFirst()
            .orElseThrow();
    finish(refusal, 1, Verdict.throttled(8000));
    node.runtime.sync.round();
    second.runtime.sync.round();
    assertThat(Stream.generate(() -> finish(started(both.get(1)), 100, Verdict.ANSWER)).limit(70))
        .containsOnly("y");
  }
}
