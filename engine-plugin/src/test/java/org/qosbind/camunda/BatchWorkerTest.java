package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** Workers that fetch ten tasks at once. */
class BatchWorkerTest extends CallFixture {
  private static final Step TASK = Providers.task("a", EXTERNAL);

  private final ExternalTaskService tasks = engine.engine.getExternalTaskService();
  private final Random random = new Random(1);

  /** What is learned of a worker stays with the engine. */
  private String worker;

  private final List<Integer> times = new ArrayList<>();

  @BeforeEach
  void newWorker() {
    worker = UUID.randomUUID().toString();
    times.clear();
  }

  private List<LockedExternalTask> batch() {
    engine.start(definition, 10);
    return fetchAs(worker, "x-url");
  }

  private int nextTime(int spread) {
    times.add(100 - spread + random.nextInt(2 * spread + 1));
    return times.get(times.size() - 1);
  }

  private void assertMeasuredAsTheWorkerDid(TestEngine node) {
    node.round();
    double truth = times.stream().mapToInt(time -> time).average().orElseThrow();
    assertThat(state(node, "a", "x").current().get("responseTime"))
        .isCloseTo(truth, withinPercentage(10));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void oneThatTakesThemInTurnIsTimedCallByCall(int spread) {
    definition = engine.deploy(model().then(TASK));
    for (int i = 0; i < 10; i++) {
      for (LockedExternalTask task : batch()) {
        providers.pass(nextTime(spread));
        tasks.complete(task.getId(), worker);
      }
    }
    assertMeasuredAsTheWorkerDid(engine);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40})
  void oneThatRunsThemInParallelIsTimedFromTheFetch(int spread) {
    definition = engine.deploy(model().then(TASK));
    for (int i = 0; i < 10; i++) {
      long fetched = providers.millis();
      List<Map.Entry<String, Integer>> ends = new ArrayList<>();
      batch().forEach(task -> ends.add(Map.entry(task.getId(), nextTime(spread))));
      ends.sort(Map.Entry.comparingByValue());
      for (Map.Entry<String, Integer> end : ends) {
        providers.pass(fetched + end.getValue() - providers.millis());
        tasks.complete(end.getKey(), worker);
      }
    }
    assertMeasuredAsTheWorkerDid(engine);
  }

  @Test
  void neitherOtherTasksNorTheEnginesOwnWorkCountAsTheProvidersTime() {
    Step slow = Step.service("next").implementation("camunda:expression='${providers.pass(70)}'");
    definition = engine.deploy(model().then(TASK).then(slow));
    Step plain = Step.service("b").implementation("camunda:type='external' camunda:topic='other'");
    String other = engine.deploy(model().then(plain));
    for (int i = 0; i < 10; i++) {
      for (int pair = 0; pair < 5; pair++) {
        engine.start(other);
        engine.start(definition);
      }
      for (LockedExternalTask task : fetchAs(worker, "x-url", "other")) {
        providers.pass(task.getTopicName().equals("other") ? 300 : nextTime(0));
        tasks.complete(task.getId(), worker);
      }
    }
    assertMeasuredAsTheWorkerDid(engine);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reportsMayReachOtherNodes(boolean alternating) {
    definition = engine.deploy(model().then(TASK));
    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      for (int i = 0; i < 10; i++) {
        for (LockedExternalTask task : batch()) {
          providers.pass(nextTime(0));
          TestEngine node = alternating && times.size() % 2 == 0 ? engine : other;
          node.engine.getExternalTaskService().complete(task.getId(), worker);
        }
      }
      engine.round();
      assertMeasuredAsTheWorkerDid(other);
    }
  }

  @ParameterizedTest
  @CsvSource({"4, x-url, 0", "0, y-url, 10"})
  void locksThatExpireInTheQueueCountOnlyIfTheProviderGaveNoAnswer(
      int answered, String topic, int failures) {
    definition = engine.deploy(model().then(TASK));
    for (LockedExternalTask task : batch().subList(0, answered)) {
      providers.pass(15_000);
      tasks.complete(task.getId(), worker);
    }
    ClockUtil.offset(120_000L);

    assertThat(fetchAs(worker, "x-url", "y-url"))
        .hasSize(10 - answered)
        .allMatch(task -> task.getTopicName().equals(topic));
    assertCounts(engine, "x", answered + failures, failures);
  }
}
