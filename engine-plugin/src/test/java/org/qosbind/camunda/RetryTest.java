package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.camunda.bpm.engine.impl.jobexecutor.JobExecutor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Job retries and failover. */
class RetryTest extends CallFixture {

  @ParameterizedTest
  @EnumSource
  void withRetriesNoInstanceFailsInAnOutage(Providers.Way way) {
    definition = engine.deploy(model().then(way.task("a").attribute(ASYNC)));
    providers.down.add("x-url");
    for (int i = 0; i < 10; i++) {
      engine.start(definition);
      assertThat(runJob(engine) || runJob(engine)).isTrue();
    }

    assertThat(providers.failed).isNotEmpty();
    assertThat(instances()).isZero();
    assertCountsAreTheProviders();
  }

  @ParameterizedTest
  @EnumSource
  void withFailoverNoInstanceFailsInAnOutage(Providers.Way way) {
    providers.down.add("x-url");
    Step task = way.task("a").property("qos.failover", " True ");
    deployCatching(model().then(task), IllegalStateException.class.getName());
    engine.start(definition, 10);

    assertThat(providers.called).startsWith("x-url", "y-url");
    assertThat(instances()).isZero();
    assertCountsAreTheProviders();
  }

  @ParameterizedTest
  @EnumSource
  void failoverTriesEachCandidateOnceAndThenThrowsTheLastFailure(Providers.Way way) {
    providers.down.addAll(List.of("x-url", "y-url"));
    Model model = model().then(way.task("a").property("qos.failover", "true"));

    assertThatThrownBy(() -> start(model)).hasStackTraceContaining("y-url is down");
    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertCountsAreTheProviders();
  }

  @Test
  void aRetryOnAnotherNodeAvoidsTheFailedCandidateOfALaterTaskOnly() {
    Step first = service("first").candidate("x", "one cost=1").candidate("y", "two cost=2");
    start(model().then(first.attribute(ASYNC)).then(Providers.Way.CLASS.task("a")));
    providers.down.add("x-url");
    assertThat(runJob(engine)).isFalse();

    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      assertThat(runJob(other)).isTrue();
      assertThat(other.calls.candidates("first")).containsExactly("x");
    }
    assertThat(providers.called).containsExactly("x-url", "y-url");
  }

  @Test
  void theJobExecutorsRetryGoesElsewhereToo() {
    providers.down.add("x-url");
    start(model().then(Providers.Way.CLASS.task("a").attribute(ASYNC)));
    JobExecutor executor = engine.configuration.getJobExecutor();
    executor.start();
    try {
      Awaitility.await().atMost(Duration.ofMinutes(1)).until(() -> instances() == 0);
    } finally {
      executor.shutdown();
    }

    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertThat(instances()).isZero();
  }

  @Test
  void aJobRemembersAllItsFailuresThroughARunThatMadeNoCall() {
    AtomicInteger runs = new AtomicInteger();
    engine.delegate(
        "flaky",
        execution -> {
          if (runs.incrementAndGet() == 2) {
            throw new IllegalStateException("not now");
          }
        });
    Step flaky = service("b").implementation("camunda:delegateExpression='${flaky}' " + ASYNC);
    start(model().then(flaky).then(Providers.Way.CLASS.task("a").candidate("z", "z-url cost=3")));
    providers.down.addAll(List.of("x-url", "y-url"));

    assertThat(Stream.generate(() -> runJob(engine)).limit(3)).containsOnly(false);
    assertThat(runJob(engine)).isTrue();
    assertThat(providers.called).containsExactly("x-url", "y-url", "z-url");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failoverEvaluatesOnlyTheInputsThatReadTheChoice(boolean multiInstance) {
    AtomicInteger keys = new AtomicInteger();
    engine.configuration.getBeans().put("keys", keys);
    String inputs =
        input("url", "${qosEndpoint}")
            + input("id", "${execution.getVariable(\"qos\".concat(\"Candidate\"))}")
            + input("key", "${keys.incrementAndGet()}");
    Step task =
        Providers.task("a", "camunda:expression='${providers.call(url.concat(id).concat(key))}'")
            .property("qos.failover", "true")
            .mapping(inputs);
    providers.down.add("x-urlx1");
    start(model().then(multiInstance ? task.multiInstance(false, 1) : task).then(waiting("w")));

    assertThat(providers.called).containsExactly("x-urlx1", "y-urly1");
    assertThat(variables()).isEmpty();
  }

  @Test
  void anInputThatFailsForTheNextCandidateLeavesTheProvidersFailure() {
    Step task =
        Providers.Way.CLASS
            .task("a")
            .property("qos.failover", "true")
            .mapping(input("i", "${qosCandidate == \"x\" ? 1 : nobody}"));
    providers.down.add("x-url");

    assertThatThrownBy(() -> start(model().then(task))).hasMessageContaining("x-url is down");
    assertCountsAreTheProviders();
  }

  @Test
  void failoverIsRefusedWhereItCannotWork() {
    Model model =
        model()
            .then(Providers.Way.CLASS.task("a").property("qos.failover", "yes"))
            .then(service("b").property("qos.failover", "true"))
            .then(
                Providers.task("c", "camunda:type='external' camunda:topic='t'")
                    .property("qos.failover", "true"));

    assertThatThrownBy(() -> engine.deploy(model))
        .hasMessageContaining("'a', qos.failover: 'yes' is no truth value")
        .hasMessageContaining("'b', qos.failover: this task has no candidates")
        .hasMessageContaining("'c', qos.failover: an external task cannot fail over");
  }
}
