package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** External tasks whose candidate has become a bad one while they wait. */
class WaitingTasksTest extends WorkerFixture {
  private static final Step SHARED =
      Providers.task("a", "camunda:type='external' camunda:topic='all'");

  private void deployAndStart(Step task, int instances) {
    definition = engine.deploy(model().then(task));
    engine.start(definition, instances);
  }

  private void drainX() {
    engine.qosBind().drain(definition, "a", "x");
  }

  private void lose(String how) {
    if (how.equals("drained")) {
      drainX();
    } else {
      ejectX();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ejected", "drained"})
  void noneOfAHundredGoesToACandidateThatIs(String how) {
    deployAndStart(TASK, 100);
    lose(how);
    long failures = state(engine, "a", "x").failures();

    // A fetch comes back shorter if the background moves the same tasks.
    for (int i = 0; i < 100 && instances() > 0; i++) {
      fetch(10, HOUR, "x-url", "y-url").forEach(this::handle);
    }

    assertThat(providers.called).hasSize(100).containsOnly("y-url");
    assertCounts(engine, "x", failures, failures);
    assertCounts(engine, "y", 100, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ejected", "drained"})
  void theyMoveThoughNobodyPollsTheTopicOfOneThatIs(String how) {
    deployAndStart(TASK, 100);
    lose(how);

    engine.round();
    work("y-url");

    assertThat(callsTo("y-url")).isEqualTo(100);
  }

  @Test
  void onASharedTopicTheWorkerGetsTheNewInputsAndTheRetriesStay() {
    deployAndStart(SHARED.mapping(input("url", "${qosEndpoint}/send")), 1);
    drainX();

    LockedExternalTask task = fetch(1, HOUR, "all").get(0);

    assertThat(task.getVariables()).containsEntry("url", "y-url/send");
    assertThat(task.getRetries()).isNull();
  }

  @Test
  void aTaskThatAWorkerHoldsStaysUntilItIsGivenBack() {
    deployAndStart(TASK, 1);
    String id = fetch(1, HOUR, "x-url").get(0).getId();
    drainX();
    passSteps(1, () -> {});
    assertThat(waitingAt("x-url")).isEqualTo(1);

    tasks.unlock(id);
    passSteps(2, () -> work("y-url"));
    assertThat(providers.called).containsExactly("y-url");
    assertCounts(engine, "x", 0, 0);
  }

  @Test
  void theyDoNotWaitOutAPause() {
    deployAndStart(TASK, 10);
    Map<String, Object> refusal =
        Map.of("qosReport.httpStatus", 429, "qosReport.retryAfter", 30_000);
    tasks.handleFailure(
        fetch(1, HOUR, "x-url").get(0).getId(), WORKER, "full", null, 5, 0, refusal, null);

    engine.round();
    work("x-url", "y-url");

    assertThat(providers.called).hasSize(10).containsOnly("y-url");
  }

  @Test
  void theSweepLeavesTheDatabaseAloneWhileWorkersAnswerOrNothingWaits() {
    AtomicInteger commands = new AtomicInteger();
    CommandInterceptor counting =
        new CommandInterceptor() {
          @Override
          public <T> T execute(Command<T> command) {
            commands.addAndGet(Thread.currentThread().getName().endsWith("-tasks") ? 1 : 0);
            return next.execute(command);
          }
        };
    try (TestEngine node =
        providers
            .engine()
            .configure(
                c ->
                    c.setCustomPreCommandInterceptorsTxRequired(new ArrayList<>(List.of(counting))))
            .build()) {
      String id = node.deploy(model().then(TASK));
      var service = node.engine.getExternalTaskService();
      Runnable serve =
          () -> {
            node.start(id);
            var got = service.fetchAndLock(1, WORKER).topic("x-url", HOUR).execute();
            service.complete(got.get(0).getId(), WORKER);
            node.round();
          };
      passSteps(1, serve);
      assertThat(commands.getAndSet(0)).isPositive();

      passSteps(20, serve);
      assertThat(commands).hasValue(0);

      passSteps(50, node::round);
      assertThat(commands).as("one look, to see that nothing waits").hasValue(1);
    }
  }

  @Test
  void aProbeReachesAnEjectedCandidate() {
    deployAndStart(TASK, 10);
    ejectX();
    providers.down.clear();
    pass(10_000);

    engine.start(definition, 10);
    engine.round();
    assertThat(waitingAt("x-url")).isEqualTo(1);
    work("x-url");

    assertThat(providers.called).containsExactly("x-url");
    assertThat(ejected()).isEmpty();
  }

  @Test
  void tasksThatMoveAwayDoNotHideAWorkersOtherTasks() {
    deployAndStart(TASK.attribute("camunda:taskPriority='9'"), 30);
    Step plain = Step.service("b").implementation("camunda:type='external' camunda:topic='other'");
    engine.start(engine.deploy(model().then(plain)));
    drainX();

    var got = tasks.fetchAndLock(2, WORKER, true).topic("x-url", HOUR).topic("other", HOUR);

    assertThat(got.execute()).extracting(LockedExternalTask::getTopicName).containsExactly("other");
  }

  @Test
  void aMoveGivesTheCapacityBack() {
    deployAndStart(
        Step.service("a")
            .implementation(EXTERNAL)
            .candidate("x", "x-url cost=1 capacity=5/h")
            .candidate("y", "y-url cost=2"),
        5);
    assertThat(waitingAt("x-url")).isEqualTo(5);
    drainX();
    engine.round();
    work("y-url");
    engine.qosBind().restore(definition, "a", "x");

    engine.start(definition, 5);

    assertThat(waitingAt("x-url")).isPositive();
  }

  @Test
  void aTaskStaysIfConditionsAllowNoOther() {
    deployAndStart(TASK.property("qos.when.y", "${false}"), 10);
    ejectX();
    providers.down.clear();
    engine.round();

    work("x-url", "y-url");

    assertThat(providers.called).hasSize(10).containsOnly("x-url");
  }

  @Test
  void aTaskStaysWithTheCandidateThatItsGroupIsTiedTo() {
    start(
        model()
            .then(Providers.Way.CLASS.task("first").property("qos.group", "g"))
            .then(TASK.property("qos.group", "g")));
    drainX();
    engine.round();

    work("x-url", "y-url");

    assertThat(providers.called).containsExactly("x-url", "x-url");
  }

  @Test
  void anInstanceWithABindingTakesTheSubstituteThatKeepsItsPromise() {
    Step task =
        Step.service("a")
            .implementation(EXTERNAL)
            .candidate("x", "x-url cost=1 responseTime=50ms")
            .candidate("y", "y-url cost=2 responseTime=500ms")
            .candidate("z", "z-url cost=3 responseTime=50ms");
    start(model().property("qos.constraint.speed", "always responseTime <= 100").then(task));
    drainX();

    work("x-url", "y-url", "z-url");

    assertThat(providers.called).containsExactly("z-url");
  }

  @Test
  void aCandidateWhoseInputFailsIsPassedBy() {
    Step task =
        TASK.candidate("z", "z-url cost=3")
            .mapping(input("url", "${qosCandidate == 'y' ? nobody : qosEndpoint}"));
    deployAndStart(task, 1);
    drainX();

    work("x-url", "y-url", "z-url");

    assertThat(providers.called).containsExactly("z-url");
  }

  @Test
  void aFetchThatLosesAgainstAMoveGetsAShorterList() {
    deployAndStart(TASK, 1);

    List<LockedExternalTask> lost =
        engine
            .configuration
            .getCommandExecutorTxRequired()
            .execute(
                context -> {
                  List<LockedExternalTask> unflushed = fetch(1, HOUR, "x-url");
                  CompletableFuture.runAsync(this::drainX).thenRunAsync(engine::round).join();
                  return unflushed;
                });

    assertThat(lost).isEmpty();
    work("x-url", "y-url");
    assertThat(providers.called).containsExactly("y-url");
  }

  @Test
  void twoNodesMoveMoreTasksThanOneRoundMay() {
    deployAndStart(TASK, 250);
    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      other.round();
      drainX();
      CompletableFuture<?> both = CompletableFuture.runAsync(other::round);
      engine.round();
      both.join();
      passSteps(2, other::round);
    }

    assertThat(waitingAt("y-url")).isEqualTo(250);
  }

  @ParameterizedTest
  @CsvSource({"'sms,x,new-url,1', new-url", "'sms,z,z-url,3', y-url"})
  void aTaskFollowsTheCatalog(String row, String topic, @TempDir Path folder) throws IOException {
    String rest = "service,candidate,endpoint,cost\nsms,y,y-url,2\n";
    Path catalog = Files.writeString(folder.resolve("catalog.csv"), rest + "sms,x,x-url,1.00\n");
    try (TestEngine node =
        providers.engine().plugin(plugin -> plugin.setCatalog(catalog.toString())).build()) {
      Step task = Step.service("a").implementation(EXTERNAL).property("qos.service", "sms");
      node.start(node.deploy(model().then(task)));

      Files.writeString(catalog, rest + row + "\n\n\n");
      passSteps(3, node::round);

      var fetch = node.engine.getExternalTaskService().fetchAndLock(1, WORKER);
      assertThat(fetch.topic(topic, HOUR).execute())
          .singleElement()
          .satisfies(got -> assertThat(got.getVariables()).containsEntry("qosEndpoint", topic));
    }
  }
}
