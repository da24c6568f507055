package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** How annotations, settings and reports reach a call's verdict, and what follows from it. */
class JudgementTest extends CallFixture {
  private static final String CALL = "camunda:delegateExpression='${providers}'";

  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    return builder.plugin(plugin -> plugin.setFailsOn("down, closed, 409"));
  }

  private void callsThrow(RuntimeException thrown) {
    providers.duringCall =
        () -> {
          throw thrown;
        };
  }

  private static Step connector(String outputs) {
    return Providers.task("a", "")
        .property("qos.failover", "true")
        .extension(
            "<camunda:connector><camunda:inputOutput>%s%s%s</camunda:inputOutput><camunda:connectorId>echo</camunda:connectorId></camunda:connector>"
                .formatted(
                    input("call", "${qosEndpoint}"),
                    input("statusCode", "${qosCandidate == 'x' ? 503 : 502}"),
                    outputs));
  }

  @ParameterizedTest
  @CsvSource({"down,1", "closed,0", "busy,1", "declined,0"})
  void aTaskGoesBeforeItsProcessAndThatBeforeTheSettings(String code, int failures) {
    callsThrow(new BpmnError(code));

    start(
        model()
            .property("qos.rejectsOn", "closed, busy")
            .then(Providers.task("a", CALL).property("qos.failsOn", "busy"))
            .then(Providers.task("b", CALL).property("qos.failsOn", "declined")));

    assertCounts(engine, "x", 1, failures);
  }

  @ParameterizedTest
  @EnumSource
  void aWrappedOutageFailsOverAndTheLastErrorReachesTheModel(Providers.Way way) {
    callsThrow(OutcomeFixture.unreachable());
    deployCatching(model().then(way.task("a").property("qos.failover", "true")), "unreachable");

    String instance = engine.start(definition);

    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertThat(engine.runtime().getActiveActivityIds(instance)).containsExactly("caught");
  }

  @ParameterizedTest
  @EnumSource(names = "BEHAVIOR", mode = EnumSource.Mode.EXCLUDE)
  void aReportedFailureFailsOverThoughTheCodeReturns(Providers.Way way) {
    providers.duringCall = () -> QosReport.httpStatus(providers.called.size() == 1 ? 409 : 200);

    start(model().then(way.task("a").property("qos.failover", "true")));

    assertCounts(engine, "x", 1, 1);
    assertCounts(engine, "y", 1, 0);
    assertThat(instances()).isZero();
  }

  @Test
  void aDelegatesVariableReportsToo() {
    engine.delegate(
        "scripted",
        task -> {
          if (task.getVariable("qosCandidate").equals("x")) {
            task.setVariable("qosReport.outcome", "throttled");
            task.setVariable("qosReport.retryAfter", 10_000);
          }
          providers.execute(task);
        });
    Step task = Providers.task("a", OutcomeFixture.SCRIPTED).property("qos.failover", "true");
    start(model().then(task).then(waiting("wait")));
    providers.pass(9000);
    engine.start(definition);

    assertThat(providers.called).containsExactly("x-url", "y-url", "y-url");
    assertThat(variables()).isEmpty();
  }

  @Test
  void aReportGoesBeforeTheAnnotationsAndTheExceptionStillArrives() {
    providers.duringCall =
        () -> {
          assertThat(QosReport.httpStatus(42)).isFalse();
          assertThat(QosReport.retryAfter(Duration.ofSeconds(-1))).isFalse();
          assertThat(QosReport.rejected()).isTrue();
          throw new IllegalStateException("malformed");
        };
    Step task = Providers.task("a", CALL).property("qos.failsOn", "IllegalStateException");

    assertThatThrownBy(() -> start(model().then(task))).hasMessage("malformed");

    assertCounts(engine, "x", 1, 0);
    assertThat(QosReport.failed()).isFalse();
  }

  @Test
  void theLastResponseReachesTheModel() {
    String instance =
        start(model().then(connector(output("seen", "${statusCode}"))).then(waiting("wait")));

    assertThat(providers.called).containsExactly("x-url", "y-url");
    assertThat(engine.runtime().getVariables(instance)).isEqualTo(Map.of("seen", 502L));
  }

  @ParameterizedTest
  @CsvSource({"answered,0", "rejected,0", "failed,1", "nonsense,1"})
  void aConnectorsOutputsDecideWhetherItFailsOver(String outcome, int failovers) {
    start(model().then(connector(output("qosReport.outcome", outcome))));

    assertThat(providers.called).hasSize(1 + failovers);
  }

  @Test
  void aProcessesOwnAttributeKeepsItsMeaning() {
    providers.duringCall = () -> QosReport.value("httpStatus", 500);
    start(model().then(Providers.task("a", CALL)));
    assertCounts(engine, "x", 1, 1);

    start(
        model().property("qos.attribute.httpStatus", "sum lower").then(Providers.task("a", CALL)));
    assertCounts(engine, "x", 1, 0);
  }

  @ParameterizedTest
  @CsvSource({"answered,1", "rejected,0", "failed,0"})
  void onlyAnAnswerTiesAGroup(String outcome, int pins) {
    Step first = Providers.task("a", CALL).mapping(output("qosReport.outcome", outcome));

    start(
        model()
            .then(first.property("qos.group", "g"))
            .then(waiting("wait"))
            .then(Providers.task("b", CALL).property("qos.group", "g")));

    assertThat(variables().stream().filter(name -> name.startsWith("qosbind.group.")))
        .hasSize(pins);
  }

  @ParameterizedTest
  @CsvSource({"200,x-url", "400,y-url", "429,y-url", "500,y-url"})
  void aJobsRetryAvoidsTheCandidateUnlessItAnswered(int status, String next) {
    providers.duringCall = () -> QosReport.httpStatus(status);
    Step broken = Step.service("b").implementation("camunda:expression='" + BROKEN + "'");
    start(model().then(Providers.task("a", CALL + " " + ASYNC)).then(broken));

    assertThat(List.of(runJob(engine), runJob(engine))).containsOnly(false);

    assertThat(providers.called).containsExactly("x-url", next);
  }

  private String fetched(Step task) {
    String xml = model().then(task).xml();
    deploy(xml.replace("<process ", "<error id='e' errorCode='mapped'/><process "));
    engine.start(definition);
    return fetchAs("worker", "x-url").get(0).getId();
  }

  @Test
  void aWorkerReportsWithItsCompletionFailureOrError() {
    var tasks = engine.engine.getExternalTaskService();
    Step task = Providers.task("a", EXTERNAL);
    tasks.complete(fetched(task), "worker", Map.of("qosReport.httpStatus", 500));
    assertCounts(engine, "x", 1, 1);

    tasks.handleBpmnError(
        fetched(task), "worker", "no", "declined", Map.of("qosReport.outcome", "FAILED"));
    assertCounts(engine, "x", 1, 1);

    tasks.handleFailure(
        fetched(task), "worker", "bad", null, 0, 0, null, Map.of("qosReport.httpStatus", "400"));
    assertCounts(engine, "x", 1, 0);
  }

  @ParameterizedTest
  @CsvSource({"com.acme.BadInput: no number,0", "java.net.ConnectException,1", "oops,1"})
  void classesAreFoundInAWorkersDetails(String details, int failures) {
    String id = fetched(Providers.task("a", EXTERNAL).property("qos.rejectsOn", "BadInput"));

    engine.engine.getExternalTaskService().handleFailure(id, "worker", "failed", details, 1, 0);

    assertCounts(engine, "x", 1, failures);
  }

  @ParameterizedTest
  @CsvSource({"oops,other,0", "oops,mapped,1", "java.net.ConnectException: refused,other,1"})
  void aFailureThatTheModelTurnsIntoAnErrorIsJudgedAsOne(
      String message, String failsOn, int failures) {
    String id =
        fetched(
            Providers.task("a", EXTERNAL)
                .property("qos.failsOn", failsOn)
                .extension(
                    "<camunda:errorEventDefinition id='d' errorRef='e' expression='${true}'/>"));

    engine.engine.getExternalTaskService().handleFailure(id, "worker", message, 1, 0);

    assertCounts(engine, "x", 1, failures);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "qos.failsOn|5x|'5x' is no HTTP status",
        "qos.failsOn|500-599|'500-599' is no HTTP status",
        "qos.failsOn|409 410|lacks a comma",
        "qos.failsOn|,|the value is missing",
        "qos.failsOn|404|'404' is in failsOn too",
        "qos.failOn|404|Did you mean 'qos.failsOn'",
        "qos.timeout|0|must be from 1ms",
        "qos.timeout|soon|is no number"
      })
  void aMistakeIsRefusedAtDeployment(String name, String value, String message) {
    Step task = Providers.task("a", CALL).property("qos.rejectsOn", "404").property(name, value);

    assertThatThrownBy(() -> engine.deploy(model().then(task)))
        .hasMessageContainingAll("task 'a'", message);
  }

  @Test
  void aMistakeInTheSettingsStopsTheStart() {
    var builder =
        TestEngine.builder()
            .plugin(p -> p.setFailsOn("6xx"))
            .plugin(p -> p.setRejectsOn("400;404"));

    assertThatThrownBy(builder::build)
        .hasMessageContainingAll(
            "failsOn: '6xx' is no HTTP status", "rejectsOn: '400;404' lacks a comma");
  }
}
