package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.budget.BudgetSnapshot;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.qosbind.internal.runtime.testkit.TestNode;

/** Two nodes on one store. */
class SharedBudgetTest {
  private static final long MINUTE = 60_000;
  private static final long START = Instant.parse("2027-03-01T00:00:00Z").toEpochMilli();
  private static final long END = Instant.parse("2027-04-01T00:00:00Z").toEpochMilli();

  private final AtomicLong now = new AtomicLong(START);
  private final Set<String> deleted = new HashSet<>();
  private final Store store = new MemoryStore(ids -> deleted);
  private final List<TestNode> nodes = new ArrayList<>(List.of(node(), node()));

  private TestNode node() {
    return new TestNode(store, now, CatalogSource.NONE);
  }

  /** The fast candidate costs three times the price. */
  private static Model process(String key, double price, String budget) {
    return Model.process(key)
        .property("qos.weight.responseTime", "1")
        .property("qos.constraint.money", "total cost <= " + budget)
        .then(
            Step.service("a")
                .candidate("fast", "f responseTime=50 cost=" + 3 * price)
                .candidate("cheap", "c responseTime=150 cost=" + price));
  }

  private double call(LoadedDefinition definition, double price) {
    String id = TestCalls.pick(definition, "a").candidateId();
    definition.router().bill("a", id, List.of()).charge();
    TestCalls.observe(
        definition,
        "a",
        id,
        new Observation(
            now.get(), TestNode.AS_DECLARED.applyAsDouble(id), Verdict.ANSWER, Map.of()));
    return id.equals("fast") ? 3 * price : price;
  }

  private void rounds() {
    for (int i = 0; i < 2; i++) {
      nodes.forEach(node -> node.runtime.sync.round());
    }
  }

  private static BudgetSnapshot state(LoadedDefinition definition) {
    return definition.router().budgets().snapshots().get(0);
  }

  /** Apart, each node knows only one of the processes. */
  @ParameterizedTest
  @CsvSource({
    "1, 90000, true, true",
    "2, 90000, false, false",
    "3, 70000, true, false",
    "4, 115000, false, true",
    "5, 80000, true, true"
  })
  void twoProcessesOnTwoNodesEndAMonthNearlySpent(
      long seed, int limit, boolean apart, boolean declared) {
    double[] prices = {1, 10};
    double[] perStep = {6, 1.5};
    List<Model> models = new ArrayList<>();
    for (int p = 0; p < 2; p++) {
      Model model = process("p" + p, prices[p], limit + " per month in all");
      models.add(declared ? model.property("qos.arrivalRate", 3 * perStep[p] + "/h") : model);
    }
    Random random = new Random(seed);
    long restart = START + 20 * MINUTE * (300 + random.nextInt(1500));
    double[] billed = new double[2];
    double[] cheapest = new double[2];
    for (long time = START; time < END; time += 20 * MINUTE) {
      now.set(time);
      if (time == restart) {
        nodes.set(1, node());
      }
      for (int p = 0; p < 2; p++) {
        double cycle =
            1 + 0.8 * Math.sin(2 * Math.PI * (time - START) / (1440 * MINUTE) + seed + 2 * p);
        double rate = perStep[p] * cycle * (p == 0 && time > (START + END) / 2 ? 2 : 1);
        for (double at = random.nextExponential(); at < rate; at += random.nextExponential()) {
          billed[p] +=
              call(nodes.get(apart ? p : random.nextInt(2)).load(models.get(p), 1), prices[p]);
          cheapest[p] += prices[p];
        }
      }
      nodes.forEach(node -> node.runtime.sync.round());
    }
    rounds();

    double sum = billed[0] + billed[1];
    LoadedDefinition first = nodes.get(0).load(models.get(0), 1);
    System.out.printf(
        "seed %d: %.2f%% spent, at %.2f and %.2f times the least, %d policies%n",
        seed,
        100 * sum / limit,
        billed[0] / cheapest[0],
        billed[1] / cheapest[1],
        first.policy().record().version());
    assertThat(sum / limit).isBetween(0.97, 1.0);
    assertThat(billed[0] / cheapest[0]).isCloseTo(billed[1] / cheapest[1], within(0.2));
    assertThat(state(first).spent()).isEqualTo(sum);
    assertThat(state(first).spentByProcess()).isEqualTo(Map.of("p0", billed[0], "p1", billed[1]));
    assertThat(first.policy().record().version()).isLessThan(150);
  }

  @Test
  void theLeastLimitHoldsUntilItIsRaisedLeftOrDeleted() {
    LoadedDefinition wide = nodes.get(0).load(process("wide", 1, "900 per month in All"), 1);
    nodes.get(1).load(process("tight", 1, "500 per month in all"), 1);
    nodes.get(1).load(process("other", 1, "100 per month in another"), 1);
    rounds();
    assertThat(state(wide).limit()).isEqualTo(500);
    assertThat(wide.policy().warnings()).anyMatch(w -> w.contains("500 in 'tight', 900 in 'wide'"));

    nodes.get(1).load(process("tight", 1, "900 per month in all"), 2);
    rounds();
    assertThat(state(wide).limit()).isEqualTo(900);
    assertThat(wide.policy().warnings()).noneMatch(w -> w.contains("differ"));

    nodes.get(1).load(process("tight", 1, "300 per month in all"), 3);
    rounds();
    assertThat(state(wide).limit()).isEqualTo(300);
    nodes.get(1).load(process("tight", 1, "300 per month"), 4);
    nodes.get(1).runtime.sync.sweep();
    rounds();
    assertThat(state(wide).limit()).isEqualTo(900);

    nodes.get(1).load(process("brief", 1, "200 per month in all"), 1);
    rounds();
    assertThat(state(wide).limit()).isEqualTo(200);
    nodes.set(1, node());
    deleted.add("brief:1");
    nodes.get(0).runtime.sync.sweep();
    assertThat(state(wide).limit()).isEqualTo(900);
  }

  @Test
  void theLimitOfAProcessThatStaysSilentLapses() {
    LoadedDefinition wide = nodes.get(0).load(process("wide", 1, "900 per month in all"), 1);
    LoadedDefinition tight = nodes.get(1).load(process("tight", 1, "500 per month in all"), 1);
    rounds();
    now.addAndGet(36 * 1440 * MINUTE);
    rounds();
    assertThat(state(wide).limit()).isEqualTo(900);

    call(tight, 1);
    rounds();
    assertThat(state(wide).limit()).isEqualTo(500);
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "' in all', ''", "'', 30/h"})
  void aFirstBurstDoesNotUpsetThePace(String name, String rate) {
    Model model = process("p", 0.02 / 3, "500 per month" + name);
    LoadedDefinition definition =
        nodes.get(0).load(rate.isEmpty() ? model : model.property("qos.arrivalRate", rate), 1);
    for (int second = 0; second < 60; second++) {
      call(definition, 1);
      now.addAndGet(1000);
      rounds();
    }

    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.OPTIMAL);
    assertThat(state(definition).projected()).isLessThan(500);
    assertThat(definition.policy().shares("a").get("fast")).isGreaterThan(0.9);
  }

  @Test
  void aConstraintShowsItsBudgetAsItStandsThoughThePolicyStays() {
    LoadedDefinition definition = nodes.get(0).load(process("p", 1, "1000000 per month"), 1);
    for (int i = 0; i < 800; i++) {
      call(definition, 1);
    }
    rounds();

    assertThat(definition.history()).hasSize(1);
    assertThat(definition.policy().record().constraints().get(0).value())
        .isEqualTo(state(definition).projected())
        .isGreaterThan(2400);
  }
}
