package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;

/** Capacities over time, processes and nodes. The providers note when each call came. */
class CapacityTest {
  private final AtomicLong now = new AtomicLong(1_000_000);
  private final Store store = new MemoryStore();
  private final List<TestNode> nodes = new ArrayList<>();
  private final Map<String, List<Long>> calls = new HashMap<>();
  private final Random random = new Random(1);
  private String down = "";
  @TempDir private Path folder;

  private void catalog(String limitsOfX, String limitsOfY) throws IOException {
    Files.writeString(
        folder.resolve("catalog.csv"),
        "service,candidate,endpoint,cost,capacity,minShare,maxShare\nsms,x,x,1,%s\nsms,y,y,2,%s\n"
            .formatted(limitsOfX, limitsOfY));
  }

  private LoadedDefinition onNewNode(Model model) {
    nodes.add(
        new TestNode(store, now, new CatalogSource(folder.resolve("catalog.csv").toString())));
    return nodes.get(nodes.size() - 1).load(model, 1);
  }

  private static Model model(String key) {
    return process(key).then(service("a").property("qos.service", "sms"));
  }

  private void call(LoadedDefinition definition, int times) {
    for (int i = 0; i < times; i++) {
      String id = TestCalls.pick(definition, "a").candidateId();
      calls.computeIfAbsent(id, key -> new ArrayList<>()).add(now.get());
      TestCalls.observe(
          definition,
          "a",
          id,
          new Observation(
              now.get(), 1, id.equals(down) ? Verdict.FAILURE : Verdict.ANSWER, Map.of()));
    }
  }

  /** Random arrivals at these rates per second. */
  private void run(int seconds, List<LoadedDefinition> definitions, double... rates) {
    for (int milli = 1; milli <= 1000 * seconds; milli++) {
      now.incrementAndGet();
      for (int i = 0; i < rates.length; i++) {
        call(definitions.get(i), random.nextDouble() < rates[i] / 1000 ? 1 : 0);
      }
      if (milli % 500 == 0) {
        nodes.forEach(node -> node.runtime.sync.round());
      }
    }
  }

  private int busiestWindow(String provider, long millis) {
    List<Long> times = calls.get(provider);
    int most = 0;
    for (int first = 0, last = 0; last < times.size(); last++) {
      while (times.get(last) - times.get(first) >= millis) {
        first++;
      }
      most = Math.max(most, last - first + 1);
    }
    return most;
  }

  private static double shareOfX(LoadedDefinition definition) {
    return definition.policy().shares("a").get("x");
  }

  @Test
  void theMeasuredRateReplacesTheStatedOneAndSteadyTrafficCausesNoPlans() throws IOException {
    catalog("20/s,,", ",,");
    LoadedDefinition definition = onNewNode(model("p").property("qos.arrivalRate", "25/s"));
    assertThat(shareOfX(definition)).isCloseTo(0.8, within(1e-6));

    run(60, List.of(definition), 100);
    long settled = definition.policy().record().version();
    run(240, List.of(definition), 100);
    assertThat(shareOfX(definition)).isCloseTo(0.2, within(0.01));
    assertThat(definition.policy().record().version()).isEqualTo(settled);
    assertThat(busiestWindow("x", 1000)).isEqualTo(20);

    run(60, List.of(definition), 10);
    assertThat(shareOfX(definition)).isEqualTo(1);
    assertThat(definition.history().get(1).reason()).contains("demand");
  }

  @ParameterizedTest
  @CsvSource({"40/s, 1000, 40", "2400/min, 60000, 2400"})
  void processesOnTwoNodesShareACapacityByTheirDemand(String capacity, long period, int most)
      throws IOException {
    catalog(capacity + ",,", ",,");
    List<LoadedDefinition> both = List.of(onNewNode(model("p")), onNewNode(model("q")));
    run(2, both, 120, 40);
    calls.clear();

    run(180, both, 120, 40);

    assertThat(both).allSatisfy(p -> assertThat(shareOfX(p)).isCloseTo(0.25, within(0.02)));
    assertThat(busiestWindow("x", period)).isLessThanOrEqualTo(most + 4);
    assertThat(calls.get("x").size()).isGreaterThan((int) (0.85 * 40 * 180));
  }

  @Test
  void aDaysCapacityAndTheExcessOutlastARestart() throws IOException {
    catalog("100/d,,", "10/d,,");
    call(onNewNode(model("p")), 115);
    nodes.remove(0).runtime.sync.round();
    now.addAndGet(3_600_000);

    LoadedDefinition restarted = onNewNode(model("p"));
    call(restarted, 3);
    assertThat(restarted.candidates("a").get(0).excessCalls()).isEqualTo(8);

    now.addAndGet(86_400_000);
    call(restarted, 100);
    assertThat(restarted.candidates("a").get(0).excessCalls()).isEqualTo(8);
  }

  @Test
  void aCallThatAnotherNodeTakesBackFreesItsRoom() throws IOException {
    catalog("1/h,,", ",,");
    LoadedDefinition first = onNewNode(model("p"));
    call(first, 1);
    TestCalls.waiting(onNewNode(model("p")), "a", "x", List.of(), now.get()).abandon();
    run(10, List.of());

    call(first, 2);

    assertThat(calls.get("x")).hasSize(2);
  }

  @Test
  void aCommitmentTakesNoBurstAfterAnOutage() throws IOException {
    catalog(",,", ",20%,");
    List<LoadedDefinition> one = List.of(onNewNode(model("p")));
    down = "y";
    run(4, one, 100);
    down = "";
    calls.clear();
    while (!calls.containsKey("y")) {
      run(1, one, 100);
    }
    calls.clear();

    call(one.get(0), 100);

    assertThat(calls.get("y").size()).isBetween(19, 24);
  }

  @Test
  void aCapGivesWayWhileNothingElseWorks() throws IOException {
    catalog(",,30%", ",,");
    List<LoadedDefinition> one = List.of(onNewNode(model("p")));
    down = "y";

    run(4, one, 100);

    assertThat(calls.get("y")).hasSizeLessThan(10);
    assertThat(calls.get("x")).hasSizeGreaterThan(300);
  }
}
