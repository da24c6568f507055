package org.qosbind.internal.runtime.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.policy.Policy.Chain;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;

class FallbacksTest {
  private final AtomicLong now = new AtomicLong(1_000_000);
  private final TestNode node = new TestNode(new MemoryStore(), now, CatalogSource.NONE);

  /** By the weights, the order would be a, b, c, d. */
  private LoadedDefinition following(Model model, Chain... chains) {
    LoadedDefinition definition =
        node.load(
            model
                .property("qos.weight.cost", "1")
                .then(
                    service("t")
                        .candidate("a", "u cost=1 responseTime=10ms")
                        .candidate("b", "u cost=2 responseTime=10ms")
                        .candidate("c", "u cost=3 responseTime=10ms")
                        .candidate("d", "u cost=4 responseTime=90ms")),
            1);
    RoutingTable table = definition.router().table();
    List<Policy.Binding> bindings =
        table.policy().bindings().stream()
            .map(b -> new Policy.Binding(b.share(), b.choice()))
            .toList();
    Policy policy = new Policy(table.policy().shares(), bindings, Map.of("t", List.of(chains)));
    Plan.Solved plan = new Plan.Solved(policy, 1, 0, Map.of(), Map.of(), List.of(), List.of());
    definition
        .router()
        .publish(table.definition(), PolicyRecord.of("", plan, Map.of()), table.plan());
    return definition;
  }

  private static Chain chain(double share, String... order) {
    return new Chain(share, List.of(order));
  }

  private static String retry(LoadedDefinition definition, String... failed) {
    return TestCalls.retry(definition, "t", List.of(failed)).candidateId();
  }

  private static String failovers(LoadedDefinition definition) {
    TestCalls.Instance instance = new TestCalls.Instance();
    StringBuilder tried = new StringBuilder();
    for (Call call = definition.router().call("t", instance, List.of());
        call != null;
        call = call.failover(instance, choice -> {})) {
      tried.append(call.choice().candidateId());
    }
    return tried.toString();
  }

  @Test
  void failoversTakeEachOrderByItsShare() {
    LoadedDefinition definition =
        following(
            process("p"),
            chain(0.5, "a", "d", "c", "b"),
            chain(0.3, "a", "d", "b", "c"),
            chain(0.2, "a", "c", "d", "b"));
    Map<String, Integer> counts = new HashMap<>();
    for (int i = 0; i < 100; i++) {
      counts.merge(failovers(definition), 1, Integer::sum);
    }
    assertThat(counts).isEqualTo(Map.of("adcb", 50, "adbc", 30, "acdb", 20));
  }

  @Test
  void retriesFollowTheChainAndThenGoRound() {
    LoadedDefinition definition = following(process("p"), chain(1, "a", "d", "c", "b"));
    assertThat(retry(definition, "a")).isEqualTo("d");
    assertThat(retry(definition, "a", "d")).isEqualTo("c");
    assertThat(retry(definition, "a", "d", "c", "b")).isEqualTo("a");
    assertThat(retry(definition, "d", "c", "b", "a")).isEqualTo("d");
    assertThat(retry(definition, "c")).as("no chain starts so").isEqualTo("a");
  }

  @Test
  void aReasonToSkipOutweighsTheChain() {
    LoadedDefinition definition = following(process("p"), chain(1, "a", "d", "c", "b"));
    for (int i = 0; i < 5; i++) {
      TestCalls.observe(
          definition,
          "t",
          "d",
          new Observation(now.incrementAndGet(), 1, Verdict.FAILURE, Map.of()));
    }
    assertThat(failovers(definition)).isEqualTo("acbd");
  }

  @Test
  void aBoundInstanceFollowsTheChain() {
    Model model = process("p").property("qos.constraint.time", "always responseTime <= 500");
    assertThat(failovers(following(model, chain(1, "a", "d", "c", "b")))).isEqualTo("adcb");
  }

  @Test
  void aBoundInstanceLeavesAChainThatBreaksAlways() {
    Model model = process("p").property("qos.constraint.time", "always responseTime <= 50");
    assertThat(failovers(following(model, chain(1, "a", "d", "c", "b")))).isEqualTo("abcd");
  }
}
