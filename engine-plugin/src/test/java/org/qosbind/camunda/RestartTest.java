package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import org.camunda.bpm.engine.runtime.RestartProcessInstanceBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.TestEngine;

/** An instance that is restarted from its history. */
class RestartTest extends RuleFixture {
  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    return builder.configure(c -> c.setHistory("full"));
  }

  /** Reserves with y, as x is down then, and is cancelled before it confirms. */
  private String cancelledAfterReserving() {
    fails = request -> request.provider().equals("x");
    String instance =
        start(
            model()
                .then(task("reserve").property("qos.group", "g").property("qos.failover", "true"))
                .then(waiting("wait"))
                .then(task("confirm").property("qos.group", "g"))
                .then(waiting("done")));
    fails = request -> false;
    engine.runtime().deleteProcessInstance(instance, "");
    received.clear();
    return instance;
  }

  private RestartProcessInstanceBuilder restart(String instance, String before) {
    return engine
        .runtime()
        .restartProcessInstances(definition)
        .processInstanceIds(instance)
        .startBeforeActivity(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"at once", "in a batch", "with its first variables"})
  void itConfirmsWhereItReserved(String way) {
    RestartProcessInstanceBuilder restart = restart(cancelledAfterReserving(), "confirm");

    switch (way) {
      case "in a batch" -> restart.executeAsync();
      case "at once" -> restart.execute();
      default -> restart.initialSetOfVariables().execute();
    }
    engine.runJobs();

    assertThat(providersCalled()).containsExactly("y");
  }

  @Test
  void alsoAfterASecondRestart() {
    restart(cancelledAfterReserving(), "confirm").execute();
    String second = engine.runtime().createProcessInstanceQuery().singleResult().getId();
    engine.runtime().deleteProcessInstance(second, "");

    restart(second, "confirm").execute();

    assertThat(providersCalled()).containsExactly("y", "y");
  }

  @Test
  void oneThatReservesAgainChoosesAgain() {
    restart(cancelledAfterReserving(), "reserve").execute();
    engine
        .runtime()
        .signal(engine.runtime().createExecutionQuery().activityId("wait").singleResult().getId());

    assertThat(providersCalled()).containsExactly("x", "x");
  }
}
