package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** Candidates whose workers are gone. */
class UnpolledTopicTest extends CallFixture {
  private static final String OWN_TOPIC = "camunda:type='external' camunda:topic='${qosEndpoint}'";

  private final ExternalTaskService tasks = engine.engine.getExternalTaskService();

  @Test
  void newTasksGoElsewhereUntilTheWorkerIsBack() {
    definition = engine.deploy(model().then(Providers.task("a", OWN_TOPIC)));
    run(30, () -> work("y-url"));
    assertThat(ejected()).containsExactly("x");
    // Those of the first minute, and no probes.
    assertThat(tasks.createExternalTaskQuery().topicName("x-url").count()).isEqualTo(7);

    work("x-url");
    assertThat(ejected()).isEmpty();
  }

  @Test
  void aWorkerThatIsBehindKeepsItsCandidate() {
    definition = engine.deploy(model().then(Providers.task("a", OWN_TOPIC)));
    run(
        20,
        () -> {
          engine.start(definition, 3);
          work("x-url");
        });
    assertThat(ejected()).isEmpty();
  }

  @Test
  void longCallsAreNoOutage() {
    definition = engine.deploy(model().then(Providers.task("a", OWN_TOPIC)));
    run(20, () -> fetch("x-url"));
    assertThat(ejected()).isEmpty();
  }

  @Test
  void whereAllWorkersRestNoneIsEjected() {
    Step task =
        Step.service("a")
            .implementation(OWN_TOPIC)
            .candidate("x", "x-url cost=1 maxShare=50%")
            .candidate("y", "y-url cost=2");
    definition = engine.deploy(model().then(task));
    run(20, () -> {});
    assertThat(ejected()).isEmpty();
  }

  @Test
  void aWaitOnASharedTopicIsNotTheCandidatesFault() {
    Step task = Providers.task("a", "camunda:type='external' camunda:topic='all'");
    definition = engine.deploy(model().then(task));
    run(20, () -> {});
    assertThat(ejected()).isEmpty();
  }

  /** Starts an instance every ten seconds. */
  private void run(int instances, Runnable workers) {
    for (int i = 0; i < instances; i++) {
      engine.start(definition);
      workers.run();
      providers.pass(10_000);
    }
  }

  private List<LockedExternalTask> fetch(String topic) {
    return tasks.fetchAndLock(1, "worker").topic(topic, 3_600_000).execute();
  }

  private void work(String topic) {
    fetch(topic).forEach(task -> tasks.complete(task.getId(), "worker"));
  }

  private List<String> ejected() {
    return engine.qosBind().candidates(definition, "a").stream()
        .filter(CandidateState::ejected)
        .map(CandidateState::id)
        .toList();
  }
}
