package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** Calls that workers make. */
class ExternalTaskTest extends CallFixture {
  private static final Step TASK =
      Providers.task("a", "camunda:type='external' camunda:topic='${qosEndpoint}'");
  private static final String WORKER = "worker";

  private final ExternalTaskService tasks = engine.engine.getExternalTaskService();

  private static List<LockedExternalTask> fetch(TestEngine node, int most, String... topics) {
    var fetch = node.engine.getExternalTaskService().fetchAndLock(most, WORKER);
    var topic = fetch.topic(topics[0], 60_000);
    for (int i = 1; i < topics.length; i++) {
      topic = topic.topic(topics[i], 60_000);
    }
    return topic.execute();
  }

  private LockedExternalTask fetch() {
    return fetch(engine, 1, "x-url", "y-url").get(0);
  }

  private static void expireLocks() {
    ClockUtil.offset(120_000L);
  }

  @Test
  void withRetriesNoInstanceFailsInAnOutage() {
    definition = engine.deploy(model().then(TASK));
    providers.down.add("x-url");
    engine.start(definition, 10);
    for (int i = 0; i < 20 && instances() > 0; i++) {
      LockedExternalTask task = fetch();
      try {
        providers.call(task.getTopicName());
        tasks.complete(task.getId(), WORKER);
      } catch (IllegalStateException e) {
        tasks.handleFailure(task.getId(), WORKER, "down", task.getRetries() == null ? 1 : 0, 0);
        ClockUtil.offset(1000L * (i + 1));
      }
    }

    assertThat(instances()).isZero();
    assertThat(providers.failed).isNotEmpty();
    assertCountsAreTheProviders();
  }

  @Test
  void aRetryChangesTopicAndDependentInputsOnAnotherNodeAndDespiteAVariableFilter() {
    engine.configuration.getBeans().put("keys", new AtomicInteger());
    String inputs = input("url", "${qosEndpoint}/send") + input("key", "${keys.incrementAndGet()}");
    start(model().then(TASK.mapping(inputs)));
    var filtered = tasks.fetchAndLock(1, WORKER).topic("x-url", 60_000).variables("key");
    String id = filtered.execute().get(0).getId();

    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      other.engine.getExternalTaskService().handleFailure(id, WORKER, "down", 1, 0);
      assertCounts(other, "x", 1, 1);
    }

    LockedExternalTask retry = fetch();
    assertThat(retry.getTopicName()).isEqualTo("y-url");
    assertThat(Map.copyOf(retry.getVariables()))
        .isEqualTo(
            Map.of(
                "qosEndpoint",
                "y-url",
                "qosCandidate",
                "y",
                "url",
                "y-url/send",
                "key",
                1,
                "qosTimeout",
                30_000L));
  }

  @Test
  void timeRunsFromFetchToCompletionAndAWorkerCanReportValues() throws Exception {
    definition = engine.deploy(model().then(TASK).then(waiting("wait")));
    engine.start(definition, 100);
    providers.pass(9_000);
    List<LockedExternalTask> fetched = fetch(engine, 100, "x-url");
    providers.pass(70);
    fetched.forEach(task -> tasks.complete(task.getId(), WORKER, Map.of("qosReport.cost", 0.5)));

    assertThat(variables()).isEmpty();
    assertCounts(engine, "x", 100, 0);
    assertEstimate("responseTime", 70);
    assertEstimate("cost", 0.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anExpiredLockIsAFailureAndTheNextCallGoesElsewhere(boolean workerServesBoth) {
    start(model().then(TASK));
    fetch();
    expireLocks();
    if (!workerServesBoth) {
      assertThat(fetch(engine, 1, "x-url")).isEmpty();
    }

    LockedExternalTask retry = fetch();
    assertThat(retry.getVariables()).containsEntry("qosEndpoint", "y-url");
    tasks.complete(retry.getId(), WORKER);
    assertCounts(engine, "x", 1, 1);
    assertCounts(engine, "y", 1, 0);
  }

  @Test
  void anUnlockedTaskAndARefusedReportAreNoCalls() {
    start(model().then(TASK));
    tasks.unlock(fetch().getId());
    String id = fetch().getId();
    assertThatThrownBy(() -> tasks.complete(id, "stranger")).hasMessageContaining("stranger");
    assertThatThrownBy(() -> tasks.handleFailure(id, WORKER, "", -1, 0))
        .hasMessageContaining("retries");

    assertCounts(engine, "x", 0, 0);
  }

  @Test
  void aLockByIdBeginsACall() {
    start(model().then(TASK));
    String id = tasks.createExternalTaskQuery().singleResult().getId();
    tasks.lock(id, WORKER, 60_000);
    tasks.lock(id, WORKER, 60_000);
    tasks.complete(id, WORKER);

    assertCounts(engine, "x", 1, 0);
  }

  @Test
  void aBusinessErrorIsAnAnswerAlsoWhenTheModelMakesItFromAFailure() {
    Step task = TASK.extension("<camunda:errorEventDefinition errorRef='e' expression='${true}'/>");
    deployCatching(model().then(task), "declined");
    engine.start(definition, 2);
    tasks.handleBpmnError(fetch().getId(), WORKER, "declined");
    tasks.handleFailure(fetch().getId(), WORKER, "declined", 1, 0);

    assertCounts(engine, "x", 2, 0);
  }

  @Test
  void aCompletionThatRollsBackIsOneGoodCallOnEveryNode() {
    start(model().then(TASK.mapping(output("o", BROKEN))));
    String id = fetch().getId();
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(() -> tasks.complete(id, WORKER)).hasMessageContaining("nobody");
    }
    assertCounts(engine, "x", 1, 0);

    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      other.engine.getExternalTaskService().handleFailure(id, WORKER, "cannot complete", 1, 0);
      assertThat(state(other, "a", "x").failures()).isZero();
    }
    assertThat(fetch().getTopicName()).isEqualTo("x-url");
  }

  @Test
  void aWorkerThatLosesTheRaceForATaskGetsNothingAndCountsNothing() {
    start(model().then(TASK));
    fetch();
    expireLocks();

    List<LockedExternalTask> lost =
        engine
            .configuration
            .getCommandExecutorTxRequired()
            .execute(
                context -> {
                  List<LockedExternalTask> unflushed = fetch(engine, 1, "x-url", "y-url");
                  assertThat(unflushed).hasSize(1);
                  CompletableFuture.runAsync(this::fetch).join();
                  return unflushed;
                });

    assertThat(lost).isEmpty();
    assertCounts(engine, "x", 1, 1);
  }

  @Test
  void aDamagedStateVariableDoesNotStopTheInstance() {
    start(model().then(TASK));
    LockedExternalTask task = fetch();
    engine.runtime().setVariableLocal(task.getExecutionId(), "qosbind.call", "damaged");
    tasks.handleFailure(task.getId(), WORKER, "down", 1, 0);
    tasks.complete(fetch().getId(), WORKER);

    assertThat(instances()).isZero();
  }
}
