package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Retries that are drawn in the model. */
class LoopRetryTest extends CallFixture {
  private static final String SCRIPTED = "camunda:delegateExpression='${scripted}'";
  private static final String BACK =
      "<boundaryEvent id='caught' attachedToRef='a'>" + ERROR + "</boundaryEvent>";

  @BeforeEach
  void wrapOutages() {
    engine.delegate(
        "scripted",
        execution -> {
          try {
            providers.execute(execution);
          } catch (IllegalStateException e) {
            throw OutcomeFixture.unreachable();
          }
        });
  }

  private static String flow(String from, String to) {
    return "<sequenceFlow id='%1$s_%2$s' sourceRef='%1$s' targetRef='%2$s'/>".formatted(from, to);
  }

  private void deployWith(Model model, String elements) {
    deploy(model.xml().replace("</process>", elements + "</process>"));
  }

  private static Step task(String implementation) {
    return Providers.task("a", implementation).candidate("z", "z-url cost=3");
  }

  @Test
  void eachTryAfterABoundaryEventGoesToAnotherCandidateAndAnAnswerClearsTheNote() {
    providers.down.addAll(List.of("x-url", "y-url"));
    deployWith(model().then(task(SCRIPTED)).then(waiting("wait")), BACK + flow("caught", "a"));

    engine.start(definition);

    assertThat(providers.called).containsExactly("x-url", "y-url", "z-url");
    assertThat(variables()).isEmpty();
  }

  @Test
  void theNoteOutlastsAWaitAndReachesAnotherNode() {
    providers.down.add("x-url");
    deployWith(
        model().then(task(SCRIPTED)).then(waiting("wait")),
        BACK + "<task id='pause' " + ASYNC + "/>" + flow("caught", "pause") + flow("pause", "a"));
    engine.start(definition);
    assertThat(variables()).singleElement().asString().startsWith("qosbind.failed.");

    try (TestEngine other = providers.engine().onDatabaseOf(engine).build()) {
      other.delegate("scripted", providers);
      assertThat(runJob(other)).isTrue();
    }

    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertThat(variables()).isEmpty();
  }

  @Test
  void aGatewayLoopAvoidsWhatAnOutputMappingReportedUntilAnAnswer() {
    Step task =
        task("camunda:delegateExpression='${providers}'")
            .mapping(output("qosReport.httpStatus", "${providers.count() == 1 ? 500 : 200}"));
    deployWith(
        model().then(task).then(Step.of("exclusiveGateway", "g").attribute("default='g_end'")),
        "<sequenceFlow id='again' sourceRef='g' targetRef='a'><conditionExpression>${providers.count() lt 3}</conditionExpression></sequenceFlow>");

    engine.start(definition);

    assertThat(providers.called).containsExactly("x-url", "y-url", "x-url");
  }

  @Test
  void aTaskOnNoCycleLeavesNoNote() {
    providers.down.add("x-url");
    start(model().then(task(SCRIPTED)).boundary(ERROR, waiting("handler")));

    assertThat(instances()).isOne();
    assertThat(variables()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eachCopyOfAMultiInstanceHasItsOwnNote(boolean sequential) {
    providers.down.add("x-url");
    String inner =
        model()
            .then(task(SCRIPTED))
            .xml()
            .replaceAll("(?s).*(<serviceTask.*</serviceTask>).*", "$1");
    Step copies =
        Step.of("subProcess", "each")
            .multiInstance(sequential, 2)
            .body("<startEvent id='in'/>" + inner + BACK + "<task id='pause' " + ASYNC + "/>")
            .body(flow("in", "a") + flow("caught", "pause") + flow("pause", "a"));

    start(model().then(copies));
    engine.runJobs();

    assertThat(providers.called).containsExactlyInAnyOrder("x-url", "x-url", "y-url", "y-url");
    assertThat(instances()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"unreachable,y-url", "declined,x-url"})
  void aWorkersErrorSteersTheNextRoundIfItIsAFailure(String code, String next) {
    deployWith(
        model().then(task(EXTERNAL).property("qos.failsOn", "unreachable")),
        BACK + flow("caught", "a"));
    engine.start(definition);

    String id = fetchAs("worker", "x-url").get(0).getId();
    engine.engine.getExternalTaskService().handleBpmnError(id, "worker", code);

    assertThat(externalTask().getTopicName()).isEqualTo(next);
  }
}
