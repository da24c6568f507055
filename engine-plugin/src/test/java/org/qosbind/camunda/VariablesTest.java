package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.Expression;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.bpmn.behavior.AbstractBpmnActivityBehavior;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityExecution;
import org.camunda.bpm.engine.runtime.VariableInstance;
import org.camunda.connect.plugin.impl.ConnectProcessEnginePlugin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Calls;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Where a task sees its two variables, and that nothing else does. */
class VariablesTest {
  private static final String ERROR = "<errorEventDefinition/>";
  private static final Map<String, Object> USERS_OWN =
      Map.of("qosEndpoint", "my-url", "qosCandidate", "mine");

  @AutoClose
  private static final TestEngine ENGINE =
      TestEngine.builder()
          .configure(c -> c.setHistory("full"))
          .configure(c -> c.getProcessEnginePlugins().add(new ConnectProcessEnginePlugin()))
          .build();

  /** Stores the value of its field. */
  public static class WithField implements JavaDelegate {
    private Expression url;

    @Override
    public void execute(DelegateExecution execution) {
      execution.setVariable("seen", url.getValue(execution));
    }
  }

  @AfterEach
  void reset() {
    ENGINE.reset();
  }

  private static Step bound(String id) {
    return service(id).candidate("only", id + "-url cost=1");
  }

  private static Step running(JavaDelegate delegate) {
    ENGINE.delegate("custom", delegate);
    return bound("a").implementation("camunda:delegateExpression='${custom}'");
  }

  private static Step external() {
    return bound("a").implementation("camunda:type='external' camunda:topic='${qosEndpoint}'");
  }

  private static String start(Model model, Map<String, Object> variables) {
    String id = ENGINE.deploy(model.then(waiting("wait")));
    return ENGINE.runtime().startProcessInstanceById(id, variables).getId();
  }

  private static Map<String, Object> storedVariables() {
    return ENGINE.runtime().createVariableInstanceQuery().list().stream()
        .collect(Collectors.toMap(VariableInstance::getName, VariableInstance::getValue));
  }

  private static LockedExternalTask fetch() {
    var service = ENGINE.engine.getExternalTaskService();
    return service.fetchAndLock(1, "worker").topic("a-url", 60_000).execute().get(0);
  }

  static Stream<Step> waysToRead() {
    Step expression =
        bound("a")
            .implementation("camunda:expression='${qosEndpoint}' camunda:resultVariable='seen'");
    String field = "<camunda:field name='url' expression='${qosEndpoint}'/>";
    ENGINE.delegate("withField", new WithField());
    return Stream.of(
        expression,
        expression.tag("sendTask"),
        expression.attribute("camunda:asyncBefore='true' camunda:asyncAfter='true'"),
        bound("a")
            .implementation("camunda:class='" + WithField.class.getName() + "'")
            .extension(field),
        bound("a").implementation("camunda:delegateExpression='${withField}'").extension(field),
        bound("a").mapping(input("url", "${qosEndpoint}") + output("seen", "${url}")),
        bound("a").mapping(output("seen", "${qosEndpoint}")),
        bound("a").extension(listener("start")),
        bound("a").extension(listener("end")),
        bound("a")
            .implementation("")
            .extension(
                "<camunda:connector><camunda:inputOutput>"
                    + input("url", "${qosEndpoint}")
                    + output("seen", "${url}")
                    + "</camunda:inputOutput><camunda:connectorId>echo</camunda:connectorId>"
                    + "</camunda:connector>"));
  }

  private static String listener(String event) {
    return "<camunda:executionListener event='%s' expression='%s'/>"
        .formatted(event, "${execution.setVariable(\"seen\", qosEndpoint)}");
  }

  @ParameterizedTest
  @MethodSource("waysToRead")
  void theTaskSeesItsEndpointAndLeavesNothingBehind(Step task) {
    start(process("p").then(task).then(service("after")), Map.of());
    ENGINE.runJobs();

    assertThat(storedVariables()).isEqualTo(Map.of("seen", "a-url"));
    assertThat(ENGINE.calls.candidates("after")).containsExactly((String) null);
    var history = ENGINE.engine.getHistoryService().createHistoricVariableInstanceQuery();
    assertThat(history.includeDeleted().variableNameLike("qos%").list()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("waysToRead")
  void usersVariablesOfTheSameNamesAreHiddenAndKept(Step task) {
    start(process("p").then(task).then(service("after")), USERS_OWN);
    ENGINE.runJobs();

    assertThat(storedVariables()).containsAllEntriesOf(USERS_OWN).containsEntry("seen", "a-url");
    assertThat(ENGINE.calls.candidates("after")).containsExactly("mine");
  }

  @Test
  void aDelegateExpressionCanNameTheChosenBean() {
    Step task = service("a").candidate("bean", "calls cost=1");
    start(
        process("p")
            .then(
                task.implementation(
                    "camunda:delegateExpression='${qosCandidate == \"bean\" ? calls : null}'")),
        Map.of());

    assertThat(ENGINE.calls.candidates("a")).containsExactly("bean");
  }

  @Test
  void laterInputsStillDoNotSeeEarlierOnes() {
    String parameters = input("x", "inner") + input("y", "${x}") + output("seen", "${y}");
    start(process("p").then(bound("a").mapping(parameters)), Map.of("x", "outer"));

    assertThat(storedVariables()).isEqualTo(Map.of("x", "outer", "seen", "outer"));
  }

  @Test
  void usersMayStoreTheSameNamesInTheSameTransaction() {
    Step keeps =
        bound("b").mapping(input("x", "${qosEndpoint}") + output("qosEndpoint", "${qosEndpoint}"));
    start(process("p").then(bound("a")).then(keeps).then(bound("c")), Map.of());

    assertThat(storedVariables()).isEqualTo(Map.of("qosEndpoint", "b-url"));
    assertThat(ENGINE.calls.all())
        .extracting(Calls.Call::endpoint)
        .containsExactly("a-url", "b-url", "c-url");
  }

  @Test
  void aDelegateThatWritesOrRemovesThemChangesOnlyItsOwnView() {
    Step task =
        running(
            execution -> {
              execution.setVariable("copy", execution.getVariableTyped("qosCandidate"));
              execution.setVariable("qosEndpoint", "changed");
              execution.removeVariable("qosCandidate");
            });
    start(process("p").then(task).then(service("after")), USERS_OWN);

    assertThat(storedVariables()).containsAllEntriesOf(USERS_OWN).containsEntry("copy", "only");
    assertThat(ENGINE.calls.candidates("after")).containsExactly("mine");
  }

  @Test
  void parallelBranchesSeeOnlyTheirOwn() {
    Step mapped = bound("b").mapping(input("x", "${qosEndpoint}"));
    start(
        process("p")
            .parallel(bound("a"), mapped, service("plain"), bound("c"))
            .then(service("after")),
        USERS_OWN);

    assertThat(ENGINE.calls.all())
        .extracting(call -> call.task() + " " + call.endpoint())
        .containsExactlyInAnyOrder("a a-url", "b b-url", "c c-url", "plain my-url", "after my-url");
    assertThat(storedVariables()).isEqualTo(USERS_OWN);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theyEndWithATaskThatThrowsAnError(boolean caughtAtBoundary) {
    Step task =
        running(
            execution -> {
              throw new BpmnError("broken");
            });
    Model model = process("p").then(task);
    start(
        caughtAtBoundary
            ? model.boundary(ERROR, service("handler"))
            : model.eventSubprocess(true, ERROR, service("handler")),
        USERS_OWN);

    assertThat(ENGINE.calls.candidates("handler")).containsExactly("mine");
  }

  @Test
  void theyEndWithATaskThatAnEventMovesToAnotherExecution() {
    String condition =
        "<conditionalEventDefinition camunda:variableName='go'><condition>${go}</condition>"
            + "</conditionalEventDefinition>";
    Step task = running(execution -> execution.setVariable("go", true));
    start(
        process("p")
            .then(task)
            .then(service("after"))
            .eventSubprocess(false, condition, waiting("side")),
        Map.of("go", false));

    assertThat(ENGINE.runtime().createExecutionQuery().activityId("side").count()).isOne();
    assertThat(ENGINE.calls.candidates("after")).containsExactly((String) null);
  }

  @Test
  void aWorkerFetchesByTheChosenTopicAndGetsTheTasksVariables() {
    start(process("p").then(external()), USERS_OWN);

    LockedExternalTask task = fetch();
    assertThat(task.getVariables())
        .containsOnly(
            entry("qosEndpoint", "a-url"),
            entry("qosCandidate", "only"),
            entry("qosTimeout", 30_000L));

    ENGINE.engine.getExternalTaskService().complete(task.getId(), "worker");
    assertThat(storedVariables()).isEqualTo(USERS_OWN);
  }

  @Test
  void aWaitingExternalTaskKeepsItsChoiceThroughMigration() {
    String from = ENGINE.deploy(process("p").then(external()).then(waiting("wait")));
    String to = ENGINE.deploy(process("p").then(external()).then(waiting("wait")));
    String instance = ENGINE.start(from);
    var plan = ENGINE.runtime().createMigrationPlan(from, to).mapEqualActivities().build();
    ENGINE.runtime().newMigration(plan).processInstanceIds(instance).execute();

    LockedExternalTask task = fetch();
    assertThat(task.getVariables()).containsEntry("qosCandidate", "only");

    ENGINE.engine.getExternalTaskService().complete(task.getId(), "worker", task.getVariables());
    assertThat(storedVariables()).isEmpty();
  }

  /** Waits for a signal, and stores the endpoint that it sees then. */
  public static class Waits extends AbstractBpmnActivityBehavior {
    @Override
    public void execute(ActivityExecution execution) {}

    @Override
    public void signal(ActivityExecution execution, String name, Object data) {
      execution.setVariable("seen", execution.getVariable("qosEndpoint"));
      leave(execution);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDelegateKeepsThemAcrossAWaitOnlyInAScope(boolean scope) {
    Step task = bound("a").implementation("camunda:class='" + Waits.class.getName() + "'");
    start(process("p").then(scope ? task.mapping(input("x", "1")) : task), USERS_OWN);

    ENGINE
        .runtime()
        .signal(ENGINE.runtime().createExecutionQuery().activityId("a").singleResult().getId());

    assertThat(storedVariables())
        .containsAllEntriesOf(USERS_OWN)
        .containsEntry("seen", scope ? "a-url" : "my-url");
  }

  @Test
  void anExternalTaskKeepsItsOnlyCandidateThroughARetry() {
    start(process("p").then(external()), Map.of());
    ENGINE.engine.getExternalTaskService().handleFailure(fetch().getId(), "worker", "down", 1, 0);

    assertThat(fetch().getVariables()).containsEntry("qosEndpoint", "a-url");
  }
}
