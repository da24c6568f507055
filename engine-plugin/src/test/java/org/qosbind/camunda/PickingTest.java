package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** How often the selectors are asked, and what their picks add up to. */
class PickingTest {
  private static final String TIMER =
      "<timerEventDefinition><timeDuration>P1D</timeDuration></timerEventDefinition>";

  @AutoClose private static final TestEngine ENGINE = TestEngine.builder().build();

  @AfterEach
  void reset() {
    ENGINE.reset();
  }

  /** Half of the calls each. A pick that is lost or made twice shows as drift. */
  private static Step halves() {
    return service("a").candidate("x", "x-url cost=1 maxShare=50%").candidate("y", "y-url cost=2");
  }

  private static void assertOnePickForEachOf(int calls) {
    List<String> picks = ENGINE.calls.candidates("a");
    assertThat(picks).hasSize(calls);
    for (int i = 0; i < calls; i += 2) {
      assertThat(picks.subList(i, i + 2)).containsExactlyInAnyOrder("x", "y");
    }
  }

  static Stream<Step> tasks() {
    return Stream.of(halves(), halves().mapping(input("url", "${qosEndpoint}")))
        .flatMap(task -> Stream.of(task, task.attribute("camunda:asyncBefore='true'")));
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void aTaskWithBoundaryEventsPicksOnce(Step task) {
    Model model = process("p").then(task).boundary(TIMER, service("late"));
    ENGINE.start(ENGINE.deploy(model.boundary("<errorEventDefinition/>", service("failed"))), 40);
    ENGINE.runJobs();

    assertOnePickForEachOf(40);
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void eachInstanceOfAMultiInstanceTaskPicksOnce(Step task) {
    for (boolean sequential : List.of(true, false)) {
      ENGINE.start(ENGINE.deploy(process("p").then(task.multiInstance(sequential, 5))), 8);
      ENGINE.runJobs();
    }

    assertOnePickForEachOf(80);
  }

  @ParameterizedTest
  @MethodSource("tasks")
  void skippingListenersOrMappingsStillPicksOnce(Step task) {
    String id = ENGINE.deploy(process("p").then(task));
    for (int i = 0; i < 40; i++) {
      ENGINE.runtime().createProcessInstanceById(id).startBeforeActivity("a").execute(true, i < 20);
    }
    ENGINE.runJobs();

    assertOnePickForEachOf(40);
  }

  @Test
  void inputsAndTheDelegateSeeTheSamePick() {
    List<Boolean> same = new ArrayList<>();
    ENGINE.delegate(
        "compare", e -> same.add(e.getVariable("url").equals(e.getVariable("qosEndpoint"))));
    Step task = halves().implementation("camunda:delegateExpression='${compare}'");
    ENGINE.start(
        ENGINE.deploy(
            process("p").then(task.mapping(input("url", "${qosEndpoint}")).multiInstance(true, 4))),
        5);

    assertThat(same).hasSize(20).containsOnly(true);
  }

  @Test
  void eightThreadsKeepTheSharesExactly() throws Exception {
    String id = ENGINE.deploy(process("p").cheapestWithin(75).then(fastOrCheap("a")));
    Callable<Object> work = Executors.callable(() -> ENGINE.start(id, 250));
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try {
      for (Future<Object> done : pool.invokeAll(Collections.nCopies(8, work))) {
        done.get();
      }
    } finally {
      pool.shutdown();
    }

    assertThat(ENGINE.calls.counts("a")).isEqualTo(Map.of("fast", 1500L, "cheap", 500L));
  }

  /** How many of the instances made each pair of picks, such as "fast cheap". */
  private static Map<String, Long> pairs(String id, int instances) {
    ENGINE.start(id, instances);
    List<String> a = ENGINE.calls.candidates("a");
    List<String> b = ENGINE.calls.candidates("b");
    return IntStream.range(0, instances)
        .mapToObj(i -> a.get(i) + " " + b.get(i))
        .collect(Collectors.groupingBy(pair -> pair, Collectors.counting()));
  }

  @Test
  void twoTasksPickIndependently() {
    Step b =
        service("b").candidate("x", "x-url cost=1 maxShare=50%").candidate("y", "y-url cost=2");
    Map<String, Long> pairs = pairs(ENGINE.deploy(process("p").then(halves()).then(b)), 10_000);

    assertThat(pairs).hasSize(4);
    assertThat(pairs.values()).allSatisfy(count -> assertThat(count).isBetween(2200L, 2800L));
  }

  @Test
  void parallelTasksKeepTheMeanOfTheSlowerBranch() {
    String id =
        ENGINE.deploy(
            process("p")
                .cheapestWithin(100)
                .property("qos.parallel", "overlap")
                .parallel(fastOrCheap("a"), fastOrCheap("b")));

    double bothFast = pairs(id, 10_000).get("fast fast") / 10_000.0;

    assertThat(50 * bothFast + 150 * (1 - bothFast)).isBetween(90.0, 100.0);
  }

  @Test
  void theSameSeedRepeatsThePicks() {
    Model model = process("p").then(halves());
    ENGINE.start(ENGINE.deploy(model), 40);
    ENGINE.start(ENGINE.deploy(model), 40);

    List<String> picks = ENGINE.calls.candidates("a");
    assertThat(picks.subList(0, 40)).isEqualTo(picks.subList(40, 80));
  }
}
