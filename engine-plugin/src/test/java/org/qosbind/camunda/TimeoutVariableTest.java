package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** What a task sees as {@code qosTimeout}. */
class TimeoutVariableTest extends CallFixture {
  private final List<Object> seen = new ArrayList<>();

  private Step task(String name, boolean scope) {
    engine.delegate(
        "scripted",
        task -> {
          seen.add(task.getVariable(name));
          providers.execute(task);
        });
    Step task =
        Step.service("a")
            .implementation(OutcomeFixture.SCRIPTED)
            .candidate("x", "x-url cost=1 responseTime=1s")
            .candidate("y", "y-url cost=2 responseTime=20s");
    return scope ? task.mapping(input("copy", "${qosTimeout}")) : task;
  }

  @BeforeEach
  void forget() {
    seen.clear();
  }

  @ParameterizedTest
  @CsvSource({"qosTimeout,false", "qosTimeout,true", "copy,true"})
  void itFollowsEachAttemptAndEndsWithTheTask(String name, boolean scope) {
    providers.down.add("x-url");

    start(model().then(task(name, scope).property("qos.failover", "true")).then(waiting("wait")));

    assertThat(seen).hasSize(2);
    assertThat((Long) seen.get(0)).isGreaterThan(1000).isLessThan((Long) seen.get(1));
    assertThat(variables()).isEmpty();
  }

  @Test
  void aWorkerGetsTheStatedOneAndMaySendItBack() {
    start(
        model()
            .then(Providers.task("a", EXTERNAL).property("qos.timeout", "2.5s"))
            .then(waiting("wait")));
    LockedExternalTask task = fetchAs("worker", "x-url").get(0);
    assertThat(task.getVariables()).containsEntry("qosTimeout", 2500L);

    engine
        .engine
        .getExternalTaskService()
        .complete(task.getId(), "worker", Map.of("qosTimeout", 2500));

    assertThat(variables()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"qosTimeout,false", "qosTimeout,true", "copy,true"})
  void aProcessesOwnVariableGoesFirst(String name, boolean scope) {
    providers.down.add("x-url");
    definition = engine.deploy(model().then(task(name, scope).property("qos.failover", "true")));

    engine.runtime().startProcessInstanceById(definition, Map.of("qosTimeout", "PT5S"));

    assertThat(seen).containsExactly("PT5S", "PT5S");
  }

  @Test
  void soDoesAnInputOfThatName() {
    providers.down.add("x-url");
    Step task = task("qosTimeout", false).mapping(input("qosTimeout", "mine"));

    start(model().then(task.property("qos.failover", "true")));

    assertThat(seen).containsExactly("mine", "mine");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void whatATaskStoresUnderThatNameStaysInTheProcess(boolean scope) {
    Step task = task("qosTimeout", scope);
    engine.delegate("scripted", execution -> execution.setVariable("qosTimeout", 7));

    String instance = start(model().then(task).then(waiting("wait")));

    assertThat(engine.runtime().getVariables(instance)).isEqualTo(Map.of("qosTimeout", 7));
  }
}
