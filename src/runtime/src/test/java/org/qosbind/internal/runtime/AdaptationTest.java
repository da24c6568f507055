package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.TestNode.AS_DECLARED;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.qosbind.internal.runtime.testkit.TestNode;

class AdaptationTest {
  private static final Model MIXED = process("p").cheapestWithin(100).then(fastOrCheap("a"));
  private static final Model FASTEST =
      process("p").property("qos.weight.responseTime", "1").then(fastOrCheap("a"));

  private final AtomicLong now = new AtomicLong(1_000_000);
  private final Store store = new MemoryStore();
  private final TestNode node = new TestNode(store, now, CatalogSource.NONE);

  private static double fast(LoadedDefinition definition) {
    return definition.policy().shares("a").get("fast");
  }

  @Test
  void aSlowdownMovesTrafficAndTheHistorySaysWhy() {
    LoadedDefinition definition = node.load(MIXED, 1);
    node.run(definition, 20, AS_DECLARED);
    assertThat(definition.history()).hasSize(1);

    node.run(definition, 5, id -> id.equals("fast") ? 50 : 250);

    assertThat(fast(definition)).isCloseTo(0.75, within(0.005));
    assertThat(definition.history().get(1).reason())
        .contains("responseTime of 'cheap'", "from 150", "measured");
  }

  @Test
  void anOutageEjectsAtOnceAndTheShareComesBackWithoutABurst() {
    LoadedDefinition definition = node.load(MIXED, 1);
    node.run(definition, 5, AS_DECLARED);

    assertThat(node.run(definition, 5, id -> id.equals("cheap") ? -1 : 50).get("cheap"))
        .isBetween(3, 5);
    assertThat(definition.candidates("a").get(1).current()).containsEntry("responseTime", 150.0);
    node.run(definition, 1, AS_DECLARED);

    assertThat(node.run(definition, 1, AS_DECLARED).get("cheap")).isBetween(49, 51);
    assertThat(definition.history())
        .extracting(PolicyRecord.Change::reason)
        .containsExactly(
            "first policy", "'cheap' in task 'a' was ejected", "'cheap' in task 'a' was restored");
  }

  @Test
  void whereCallsArePlentifulTheCoolDownDoublesOnlyOnce() {
    LoadedDefinition definition = node.load(MIXED, 1);
    TestNode.Providers down = id -> id.equals("cheap") ? -1 : 50;
    node.run(definition, 1, down);

    List<Integer> probed = new ArrayList<>();
    for (int second = 1; second < 50; second++) {
      if (node.run(definition, 1, down).get("cheap") > 0) {
        probed.add(second);
      }
    }
    assertThat(probed).containsExactly(5, 15, 25, 35, 45);
  }

  @Test
  void withAllEjectedCallsGoOnAndFindTheOneThatReturns() {
    LoadedDefinition definition = node.load(MIXED, 1);
    node.run(definition, 2, id -> -1);
    assertThat(definition.candidates("a")).allMatch(CandidateSnapshot::ejected);
    assertThat(definition.policy().record().expected().values()).allMatch(Double::isFinite);

    assertThat(node.run(definition, 1, id -> id.equals("cheap") ? 150 : -1).get("cheap"))
        .isGreaterThan(97);
  }

  @Test
  void aRetryAvoidsWhatFailedAndFailoverEnds() {
    LoadedDefinition definition = node.load(FASTEST, 1);

    assertThat(TestCalls.retry(definition, "a", List.of("fast")).candidateId()).isEqualTo("cheap");
    assertThat(TestCalls.retry(definition, "a", List.of("fast", "cheap")).candidateId())
        .isEqualTo("fast");
    assertThat(TestCalls.retry(definition, "a", List.of("fast", "cheap", "fast")).candidateId())
        .isEqualTo("cheap");
    assertThat(
            TestCalls.waiting(definition, "a", "cheap", List.of("fast"), 0)
                .failover(new TestCalls.Instance(), choice -> {}))
        .isNull();
  }

  @Test
  void explorationNoticesARecoveryWithinItsCap() {
    LoadedDefinition definition = node.load(FASTEST, 1);
    TestNode.Providers slowed = id -> id.equals("fast") ? 400 : 150;
    node.run(definition, 10, slowed);
    assertThat(node.run(definition, 10, slowed).get("fast")).isBetween(1, 21);

    node.run(definition, 30, AS_DECLARED);

    assertThat(fast(definition)).isGreaterThanOrEqualTo(0.98);
  }

  @Test
  void aCandidateThatNoSpeedCouldMakeWorthUsingIsNotExplored() {
    Model model = process("p").cheapestWithin(200).then(fastOrCheap("a"));

    assertThat(node.run(node.load(model, 1), 10, AS_DECLARED)).containsEntry("fast", 0);
  }

  @Test
  void impossibleConstraintsGiveTheLeastBreachAndAnEstimateExpiresOnlyWhileOthersAreCalled() {
    LoadedDefinition definition = node.load(MIXED, 1);
    node.run(definition, 5, id -> id.equals("fast") ? 120 : 900);
    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.LEAST_BREACH);
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("qos.constraint.speed"));
    assertThat(fast(definition)).isGreaterThanOrEqualTo(0.98);

    now.addAndGet(Duration.ofDays(1).toMillis());
    node.runtime.sync.round();
    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.LEAST_BREACH);

    for (int call = 0; call < 500; call++) {
      TestCalls.observe(
          definition, "a", "fast", new Observation(now.get(), 120, Verdict.ANSWER, Map.of()));
    }
    node.runtime.sync.round();
    node.runtime.sync.round();

    assertThat(definition.candidates("a").get(0).current()).containsEntry("responseTime", 120.0);
    assertThat(definition.candidates("a").get(1).current()).containsEntry("responseTime", 150.0);
  }

  @Test
  void aReportedCostReplacesTheDeclaredOneAndBadReportsAreLeftOut() {
    LoadedDefinition definition = node.load(MIXED, 1);
    for (int call = 0; call < 10; call++) {
      Map<String, Double> report = Map.of("cost", 0.5, "costs", 1.0, "throughput", Double.NaN);
      TestCalls.observe(
          definition, "a", "fast", new Observation(now.get(), Double.NaN, Verdict.ANSWER, report));
    }
    node.runtime.sync.round();

    assertThat(fast(definition)).isGreaterThanOrEqualTo(0.98);
    assertThat(definition.candidates("a").get(0).current())
        .containsEntry("cost", 0.5)
        .doesNotContainKey("throughput");
  }

  @Test
  void nodesAddUpTheirCountsAndAgreeOnOnePolicy() {
    TestNode other = new TestNode(store, now, CatalogSource.NONE);
    LoadedDefinition here = node.load(MIXED, 1);
    LoadedDefinition there = other.load(MIXED, 1);
    for (int turn = 0; turn < 10; turn++) {
      node.run(here, 0.5, id -> id.equals("fast") ? 50 : 250);
      other.run(there, 0.5, id -> id.equals("fast") ? 50 : 250);
    }
    node.runtime.sync.round();

    assertThat(here.candidates("a").stream().mapToLong(CandidateSnapshot::calls).sum())
        .isEqualTo(1000);
    assertThat(here.policy().shares("a")).isEqualTo(there.policy().shares("a"));
    assertThat(here.history()).hasSize(2).isEqualTo(there.history());
  }

  @Test
  void aNewVersionKeepsMeasurementsAndUpdatesUnlessItDeclaresANewPrice() {
    LoadedDefinition first = node.load(MIXED, 1);
    TestNode.update(node.runtime, first, "a", "fast", Map.of("cost", 2.0), 1);
    node.run(first, 5, id -> id.equals("fast") ? 80 : 150);
    Step repriced = service("a").candidate("fast", "fast-url cost=4 responseTime=10");

    assertThat(node.load(MIXED, 2).candidates("a").get(0).current()).containsEntry("cost", 2.0);
    assertThat(node.load(process("p").then(repriced), 3).candidates("a").get(0).current())
        .containsEntry("cost", 4.0)
        .containsEntry("responseTime", 80.0);
  }
}
