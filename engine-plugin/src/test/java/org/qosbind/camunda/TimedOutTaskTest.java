package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** External tasks that get no answer in time. */
class TimedOutTaskTest extends WorkerFixture {
  private static final String TIMER =
      "<timerEventDefinition><timeDuration>PT5S</timeDuration></timerEventDefinition>";
  private static final Step LATE = waiting("late");

  private void fireTimers() {
    pass(6_000);
    engine.runJobs();
  }

  private long timedOut() {
    return engine.runtime().createExecutionQuery().activityId("late").count();
  }

  private static Step subprocess(Step inner) {
    String xml = Model.process("inner").then(inner).xml();
    String body =
        xml.substring(xml.indexOf("<startEvent"), xml.indexOf("</process>"))
            .replace("'start'", "'in'")
            .replace("'end'", "'out'");
    return Step.of("subProcess", "sub").body(body);
  }

  @Test
  void aSilentProviderIsEjected() {
    definition = engine.deploy(model().then(TASK).boundary(TIMER, LATE));
    int swallowed = 0;
    for (int i = 0; i < 60; i++) {
      engine.start(definition);
      swallowed += fetch(1, HOUR, "x-url").size();
      work("y-url");
      fireTimers();
    }

    assertThat(ejected()).containsExactly("x");
    assertCounts(engine, "x", swallowed, swallowed);
    assertThat(callsTo("y-url")).isEqualTo(60 - swallowed).isGreaterThan(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"event subprocess", "subprocess", "call activity"})
  void aTimerAroundTheTaskIsItsFailure(String around) {
    switch (around) {
      case "event subprocess" -> start(model().then(TASK).eventSubprocess(true, TIMER, LATE));
      case "subprocess" -> start(model().then(subprocess(TASK)).boundary(TIMER, LATE));
      default -> {
        Model called = model().then(TASK);
        definition = engine.deploy(called);
        Step call = Step.of("callActivity", "c").attribute("calledElement='" + called.key() + "'");
        engine.start(engine.deploy(model().then(call).boundary(TIMER, LATE)));
      }
    }
    fetch(1, HOUR, "x-url");

    fireTimers();

    assertThat(timedOut()).isEqualTo(1);
    assertCounts(engine, "x", 1, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"deletion", "modification", "signal", "unlock", "terminate event"})
  void otherCancellationsBlameNobody(String how) {
    Step end = Step.of("endEvent", "stop").body("<terminateEventDefinition/>");
    String signal = "<signalEventDefinition signalRef='s'/>";
    Model model = model().then(TASK).boundary(signal, waiting("told"));
    String xml =
        how.equals("terminate event")
            ? model
                .boundary(TIMER, end)
                .xml()
                .replace("id='boundary_stop'", "id='boundary_stop' cancelActivity='false'")
            : model.boundary(TIMER, LATE).xml();
    deploy(xml.replace("<process ", "<signal id='s' name='s'/><process "));
    String instance = engine.start(definition);
    String id = fetch(1, HOUR, "x-url").get(0).getId();

    switch (how) {
      case "deletion" -> engine.runtime().deleteProcessInstance(instance, "test");
      case "modification" ->
          engine
              .runtime()
              .createProcessInstanceModification(instance)
              .cancelAllForActivity("a")
              .execute();
      case "signal" -> engine.runtime().signalEventReceived("s");
      case "unlock" -> tasks.unlock(id);
      default -> {}
    }
    fireTimers();

    assertThat(waitingAt("x-url")).isZero();
    assertCounts(engine, "x", 0, 0);
  }

  @Test
  void tasksThatTimeOutUnfetchedShowThatTheTopicIsUnpolled() {
    definition = engine.deploy(model().then(TASK).boundary(TIMER, LATE));
    for (int i = 0; i < 10; i++) {
      engine.start(definition);
      work("y-url");
      fireTimers();
      engine.round();
    }

    assertThat(ejected()).containsExactly("x");
    assertThat(callsTo("y-url")).isEqualTo(7);
    assertCounts(engine, "x", 0, 0);
  }

  @Test
  void aRetryDrawnAfterTheTimerGoesElsewhere() {
    String xml = model().then(TASK).boundary(TIMER, Step.of("task", "again")).xml();
    deploy(
        xml.replace(
            "</process>", "<sequenceFlow id='back' sourceRef='again' targetRef='a'/></process>"));
    engine.start(definition);
    fetch(1, HOUR, "x-url");

    fireTimers();

    assertThat(externalTask().getTopicName()).isEqualTo("y-url");
  }

  @Test
  void anOverdueTaskTurnsNewOnesAwayUntilItsProviderAnswers() {
    start(model().then(TASK));
    LockedExternalTask held = fetch(1, HOUR, "x-url").get(0);
    passSteps(4, () -> {});

    engine.start(definition, 5);
    assertThat(waitingAt("y-url")).isEqualTo(5);

    handle(held);
    engine.start(definition, 5);
    assertThat(waitingAt("x-url")).isEqualTo(5);
  }

  @Test
  void oneLostTaskDoesNotKeepAProviderOutUntilItsLockExpires() {
    start(model().then(TASK));
    fetch(1, HOUR, "x-url");
    passSteps(11, () -> {});

    engine.start(definition, 5);

    assertThat(waitingAt("y-url")).isEqualTo(4);
  }

  @Test
  void anOverdueTaskTurnsNoneAwayWhileAnotherNodeSeesAnswers() {
    start(model().then(TASK));
    fetch(1, HOUR, "x-url");
    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      var service = other.engine.getExternalTaskService();
      passSteps(
          8,
          () -> {
            engine.start(definition);
            for (var task : service.fetchAndLock(1, "other").topic("x-url", HOUR).execute()) {
              providers.pass(5_000);
              service.complete(task.getId(), "other");
            }
            other.round();
          });
    }

    assertThat(instances()).isEqualTo(1);
  }
}
