package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** Candidates whose workers are gone. */
class UnpolledTopicTest extends WorkerFixture {

  /** Starts an instance every ten seconds. */
  private void serve(int instances, Runnable workers) {
    passSteps(
        instances,
        () -> {
          engine.start(definition);
          workers.run();
        });
  }

  @Test
  void allTasksGoElsewhereUntilTheWorkerIsBack() {
    definition = engine.deploy(model().then(TASK));
    serve(3, () -> work("x-url"));
    serve(30, () -> work("y-url"));
    assertThat(ejected()).containsExactly("x");
    assertThat(callsTo("y-url")).isEqualTo(30);
    assertCounts(engine, "x", 3, 0);

    serve(30, () -> work("x-url", "y-url"));
    providers.called.clear();
    serve(5, () -> work("x-url", "y-url"));
    assertThat(ejected()).isEmpty();
    assertThat(callsTo("x-url")).isEqualTo(5);
  }

  @Test
  void tasksMoveThoughNoneIsCreatedAndAPollRestoresTheCandidate() {
    definition = engine.deploy(model().then(TASK));
    engine.start(definition, 20);
    passSteps(6, () -> work("y-url"));
    assertThat(providers.called).isEmpty();
    passSteps(2, () -> work("y-url"));
    assertThat(callsTo("y-url")).isEqualTo(20);
    assertThat(ejected()).containsExactly("x");

    passSteps(1, () -> work("x-url"));
    assertThat(ejected()).isEmpty();
  }

  @Test
  void theTasksThatTheWorkerTookWithItMoveOnceTheirLocksExpire() {
    definition = engine.deploy(model().then(TASK));
    engine.start(definition, 3);
    fetch(3, 100_000, "x-url");
    passSteps(10, () -> work("y-url"));
    assertThat(providers.called).isEmpty();

    passSteps(9, () -> work("y-url"));
    assertThat(callsTo("y-url")).isEqualTo(3);
  }

  @Test
  void aNodeThatStartsFindsTheTasksThatWait() {
    try (TestEngine before = providers.engine().build()) {
      before.start(before.deploy(model().then(TASK)), 5);
      try (TestEngine after = providers.engine().onDatabaseOf(before).build()) {
        before.close();
        passSteps(8, after::round);

        var service = after.engine.getExternalTaskService();
        assertThat(service.fetchAndLock(10, WORKER).topic("y-url", HOUR).execute()).hasSize(5);
      }
    }
  }

  @Test
  void aProbeBringsBackAWorkerThatPollsAnotherNode() {
    definition = engine.deploy(model().then(TASK));
    serve(8, () -> work("y-url"));
    assertThat(ejected()).containsExactly("x");
    pass(120_000);
    engine.start(definition, 50);
    engine.round();
    assertThat(waitingAt("x-url")).isEqualTo(1);

    String probe = tasks.createExternalTaskQuery().topicName("x-url").singleResult().getId();
    tasks.lock(probe, WORKER, HOUR);
    tasks.complete(probe, WORKER);
    assertThat(ejected()).isEmpty();
  }

  @Test
  void aProbeThatNobodyFetchesMovesToo() {
    definition = engine.deploy(model().then(TASK));
    serve(8, () -> work("y-url"));
    pass(120_000);
    engine.start(definition, 50);
    assertThat(waitingAt("x-url")).isEqualTo(1);

    passSteps(8, () -> work("y-url"));
    assertThat(instances()).isZero();
  }

  @Test
  void aWorkerThatIsBehindKeepsItsCandidate() {
    definition = engine.deploy(model().then(TASK));
    serve(
        20,
        () -> {
          engine.start(definition, 3);
          handle(fetch(1, HOUR, "x-url").get(0));
        });
    assertThat(ejected()).isEmpty();
    assertThat(waitingAt("y-url")).isZero();
  }

  @Test
  void longCallsAreNoOutage() {
    definition = engine.deploy(model().then(TASK));
    serve(20, () -> fetch(1, HOUR, "x-url", "y-url"));
    assertThat(ejected()).isEmpty();
  }

  @Test
  void whereAllWorkersRestNoneIsEjected() {
    Step task =
        Step.service("a")
            .implementation(EXTERNAL)
            .candidate("x", "x-url cost=1 maxShare=50%")
            .candidate("y", "y-url cost=2");
    definition = engine.deploy(model().then(task));
    serve(20, () -> {});
    assertThat(ejected()).isEmpty();
  }

  @Test
  void aWaitOnASharedTopicIsNotTheCandidatesFault() {
    Step task = Providers.task("a", "camunda:type='external' camunda:topic='all'");
    definition = engine.deploy(model().then(task));
    serve(20, () -> {});
    assertThat(ejected()).isEmpty();
  }
}
