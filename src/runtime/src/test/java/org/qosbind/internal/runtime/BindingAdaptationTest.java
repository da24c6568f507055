package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.qosbind.internal.runtime.testkit.TestNode;

/** Probes, exploration and fallbacks under {@code always}. */
class BindingAdaptationTest {
  private final AtomicLong now = new AtomicLong(1_000_000);
  private final Store store = new MemoryStore();
  private final TestNode node = new TestNode(store, now, CatalogSource.NONE);

  private static Model always(int millis) {
    return process("p")
        .property("qos.weight.cost", "1")
        .property("qos.constraint.limit", "always responseTime <= " + millis);
  }

  /** Runs tasks "a" and "b" for a minute, and returns the longest instance. */
  private double run(LoadedDefinition definition, boolean cheapIsDownAtA) {
    double longest = 0;
    for (int i = 0; i < 600; i++) {
      var instance = new TestCalls.Instance();
      definition.router().begin(instance);
      double total = 0;
      for (String task : List.of("a", "b")) {
        Call call = definition.router().call(task, instance, List.of());
        String id = call.choice().candidateId();
        if (cheapIsDownAtA && task.equals("a") && id.equals("cheap")) {
          TestCalls.observe(
              definition, task, id, new Observation(now.get(), 1, Verdict.FAILURE, Map.of()));
          id = call.failover(instance, choice -> {}).choice().candidateId();
        }
        double millis = TestNode.AS_DECLARED.applyAsDouble(id);
        TestCalls.observe(
            definition,
            task,
            id,
            new Observation(now.addAndGet(50), millis, Verdict.ANSWER, Map.of()));
        total += millis;
      }
      longest = Math.max(longest, total);
      node.runtime.sync.round();
    }
    return longest;
  }

  @Test
  void anEjectedCandidateReturnsEvenIfNoPlannedBindingCanAffordItsProbe() {
    Step a =
        service("a")
            .candidate("fast", "u cost=9 responseTime=50ms")
            .candidate("cheap", "u cost=1 responseTime=150ms");
    LoadedDefinition definition = node.load(always(200).then(a).then(fastOrCheap("b")), 1);

    assertThat(run(definition, true)).isEqualTo(200);
    assertThat(definition.policy().record().bindings())
        .extracting(PolicyRecord.Binding::choice)
        .containsExactly(Map.of("a", "fast", "b", "cheap"));
    assertThat(run(definition, false)).isEqualTo(200);

    assertThat(definition.candidates("a")).noneMatch(CandidateSnapshot::ejected);
    assertThat(definition.policy().shares("a").get("cheap")).isGreaterThan(0.9);
    assertThat(definition.policy().substitutions().broken()).isZero();
  }

  @Test
  void aCandidateThatNoBindingCanHoldLeavesTheOthersExplored() {
    Step a =
        service("a")
            .candidate("used", "u cost=5 responseTime=50ms")
            .candidate("tooSlow", "u cost=1 responseTime=900ms")
            .candidate("close", "u cost=5 responseTime=60ms");
    Model model = always(100).property("qos.weight.responseTime", "1").then(a);

    Map<String, Double> shares = node.load(model, 1).policy().shares("a");

    assertThat(shares.get("tooSlow")).isZero();
    assertThat(shares.get("close")).isPositive();
  }

  @Test
  void anUnknownValueGetsItsTrialThoughAnotherCannot() {
    Step a =
        service("a")
            .candidate("used", "u cost=1 responseTime=50ms")
            .candidate("tooDear", "u cost=9")
            .candidate("new", "u cost=2");
    Model model = always(100).property("qos.constraint.price", "always cost <= 5").then(a);

    Map<String, Double> shares = node.load(model, 1).policy().shares("a");

    assertThat(shares.get("tooDear")).isZero();
    assertThat(shares.get("new")).isPositive();
  }

  @Test
  void anotherNodePlansWithTheStoredSpread() {
    Model model =
        process("p")
            .property("qos.weight.cost", "1")
            .property("qos.constraint.most", "99% responseTime <= 500")
            .then(fastOrCheap("a"));
    LoadedDefinition first = node.load(model, 1);
    AtomicLong calls = new AtomicLong();
    node.run(
        first, 30, id -> id.equals("fast") ? 50 : calls.incrementAndGet() % 20 == 0 ? 1100 : 100);

    LoadedDefinition second = new TestNode(store, now, CatalogSource.NONE).load(model, 2);

    assertThat(first.policy().shares("a").get("cheap")).isBetween(0.1, 0.21);
    assertThat(second.policy().record().bindings()).isEqualTo(first.policy().record().bindings());
  }

  @Test
  void aSolverFaultKeepsTheLastBindings() {
    AtomicBoolean broken = new AtomicBoolean();
    QosRuntime runtime =
        new QosRuntime(
            Tuning.DEFAULT,
            CatalogSource.NONE,
            (problem, warm) -> {
              if (broken.get()) {
                throw new IllegalStateException("solver fault");
              }
              return Planner.leastBreach(problem, warm);
            });
    DefinitionSource source =
        TestNode.source(always(200).then(fastOrCheap("a")).then(fastOrCheap("b")));
    LoadedDefinition definition = runtime.definitions.get(source.id(), () -> source);
    List<PolicyRecord.Binding> before = definition.policy().record().bindings();

    broken.set(true);
    TestNode.update(runtime, definition, "a", "fast", Map.of("cost", 0.5), 1);
    var instance = new TestCalls.Instance();
    definition.router().begin(instance);

    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.FALLBACK);
    assertThat(definition.policy().record().bindings()).isEqualTo(before);
    assertThat(before).extracting(PolicyRecord.Binding::choice).contains(instance.binding());
  }
}
