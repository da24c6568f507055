package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.DelegateVariableMapping;
import org.camunda.bpm.engine.delegate.VariableScope;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.history.event.HistoricVariableUpdateEventEntity;
import org.camunda.bpm.engine.impl.history.event.HistoryEvent;
import org.camunda.bpm.engine.impl.history.handler.HistoryEventHandler;
import org.camunda.bpm.engine.variable.VariableMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Nothing of ours leaves its task, least of all a password. */
class LeakTest extends CallFixture {
  private static final String URL = "https://me:s3cr3t@a.example/pay";
  private static final Queue<HistoryEvent> EVENTS = new ConcurrentLinkedQueue<>();

  /** Passes everything both ways. */
  public static class Everything implements DelegateVariableMapping {
    @Override
    public void mapInputVariables(DelegateExecution caller, VariableMap variables) {
      variables.putAll(caller.getVariables());
    }

    @Override
    public void mapOutputVariables(DelegateExecution caller, VariableScope called) {
      caller.setVariables(called.getVariables());
    }
  }

  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    HistoryEventHandler exporter =
        new HistoryEventHandler() {
          @Override
          public void handleEvent(HistoryEvent event) {
            EVENTS.add(event);
          }

          @Override
          public void handleEvents(List<HistoryEvent> events) {
            EVENTS.addAll(events);
          }
        };
    return builder
        .configure(c -> c.setHistory("full"))
        .configure(c -> c.getCustomHistoryEventHandlers().add(exporter));
  }

  @BeforeEach
  void forget() {
    EVENTS.clear();
  }

  private static Step secret(String implementation) {
    return service("a")
        .implementation(implementation)
        .candidate("only", URL + " cost=1 responseTime=1");
  }

  /** Its instances get a binding, which they keep in a variable. */
  private Model promising() {
    return model().property("qos.constraint.time", "always responseTime <= 5");
  }

  private static void assertNothingInHistory() {
    assertThat(EVENTS)
        .filteredOn(HistoricVariableUpdateEventEntity.class::isInstance)
        .map(HistoricVariableUpdateEventEntity.class::cast)
        .isNotEmpty()
        .noneMatch(
            event ->
                event.getVariableName().startsWith("qosbind.")
                    || String.valueOf(event.getTextValue()).contains("s3cr3t"));
  }

  private Map<String, Object> variablesAt(String activity) {
    return engine
        .runtime()
        .getVariables(
            engine.runtime().createExecutionQuery().activityId(activity).singleResult().getId());
  }

  private void startWith(Model model, Map<String, Object> variables) {
    definition = engine.deploy(model);
    engine.runtime().startProcessInstanceById(definition, variables);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCalledProcessThatThrowsAnErrorPassesOnlyTheUsersVariables(boolean byClass) {
    engine.delegate(
        "declines",
        execution -> {
          throw new BpmnError("declined");
        });
    Model called = promising().then(secret("camunda:delegateExpression='${declines}'"));
    engine.deploy(called);
    Step call = Step.of("callActivity", "call").attribute("calledElement='" + called.key() + "'");
    call =
        byClass
            ? call.attribute("camunda:variableMappingClass='" + Everything.class.getName() + "'")
            : call.extension("<camunda:in variables='all'/><camunda:out variables='all'/>");

    startWith(
        process("caller").then(call).boundary(ERROR, waiting("caught")),
        Map.of("qosCandidate", "mine"));

    assertThat(variablesAt("caught")).isEqualTo(Map.of("qosCandidate", "mine"));
    assertNothingInHistory();
  }

  @Test
  void aSignalCarriesOnlyTheUsersVariables() {
    String signal = "<signal id='s' name='s'/><process ";
    deploy(
        process("listener")
            .then(
                Step.of("intermediateCatchEvent", "hear")
                    .body("<signalEventDefinition signalRef='s'/>"))
            .then(waiting("heard"))
            .xml()
            .replace("<process ", signal));
    engine.start(definition);
    Step shout =
        Step.of("intermediateThrowEvent", "shout")
            .body(
                "<signalEventDefinition signalRef='s'><extensionElements><camunda:in variables='all'/></extensionElements></signalEventDefinition>");
    deploy(
        promising()
            .then(secret("camunda:expression='${1}'"))
            .then(shout)
            .xml()
            .replace("<process ", signal));

    engine.runtime().startProcessInstanceById(definition, Map.of("order", 7));

    assertThat(variablesAt("heard")).isEqualTo(Map.of("order", 7));
    assertNothingInHistory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"message", "start", "signal", "message from a scope"})
  void codeThatPassesAllVariablesOnPassesOnlyTheUsers(String way) {
    String start = "<startEvent id='start'><%1$sEventDefinition %1$sRef='e'/></startEvent>";
    String kind = way.equals("signal") ? "signal" : "message";
    deploy(
        process("receiver")
            .then(waiting("received"))
            .xml()
            .replace("<startEvent id='start'/>", start.formatted(kind))
            .replace("<process ", "<" + kind + " id='e' name='e'/><process "));
    engine.delegate(
        "send",
        execution -> {
          switch (way) {
            case "signal" ->
                engine
                    .runtime()
                    .createSignalEvent("e")
                    .setVariables(execution.getVariables())
                    .send();
            case "start" ->
                engine
                    .runtime()
                    .startProcessInstanceByKey("receiver", new HashMap<>(execution.getVariables()));
            default ->
                engine
                    .runtime()
                    .createMessageCorrelation("e")
                    .setVariables(execution.getVariables())
                    .correlate();
          }
        });
    Step send = secret("camunda:delegateExpression='${send}'");

    startWith(
        promising().then(way.endsWith("scope") ? send.mapping(input("order", "${order}")) : send),
        Map.of("order", 7, "qosCandidate", "mine"));

    assertThat(variablesAt("received")).isEqualTo(Map.of("order", 7, "qosCandidate", "mine"));
    assertNothingInHistory();
  }

  @Test
  void anEndpointThatCodePassesByNameArrives() {
    engine.deploy(process("receiver").then(waiting("received")));
    engine.delegate(
        "send",
        execution ->
            engine
                .runtime()
                .startProcessInstanceByKey(
                    "receiver", Map.of("qosEndpoint", execution.getVariable("qosEndpoint"))));

    start(model().then(secret("camunda:delegateExpression='${send}'")));

    assertThat(variablesAt("received")).isEqualTo(Map.of("qosEndpoint", URL));
  }

  @Test
  void neitherAMigrationNorAWorkerThatSendsItsVariablesBackWritesHistory() {
    Model model = promising().then(secret("camunda:type='external' camunda:topic='t'"));
    startWith(model, Map.of("order", 7));
    var plan =
        engine
            .runtime()
            .createMigrationPlan(definition, engine.deploy(model))
            .mapEqualActivities()
            .build();

    engine
        .runtime()
        .newMigration(plan)
        .processInstanceQuery(engine.runtime().createProcessInstanceQuery())
        .execute();
    LockedExternalTask task = fetchAs("worker", "t").get(0);
    engine.engine.getExternalTaskService().complete(task.getId(), "worker", task.getVariables());

    assertThat(task.getVariables()).containsEntry("qosEndpoint", URL);
    assertNothingInHistory();
  }

  @ParameterizedTest
  @CsvSource({
    "https://hooks.example/services/T0A1B2C3/B4D5E6F7/x8Yq2LmZ0aPr7KdW, https://hooks.example/services/***/***/***",
    "https://api.example/bot123456:AAE-x/sendMessage, https://api.example/***/sendMessage",
    "https://api.example/v3/9aa3d95b3bc440fa88ea12eaa4456161?x=1, https://api.example/v3/***?***",
    "https://api.example/token/opensesame/send, https://api.example/token/***/send",
    "https://api.example/v1.2/text-messages/SMS/, https://api.example/v1.2/text-messages/SMS/"
  })
  void aSecretInAPathIsMasked(String endpoint, String shown) {
    definition = engine.deploy(model().then(service("a").candidate("x", endpoint + " cost=1")));

    assertThat(state(engine, "a", "x").endpoint()).isEqualTo(shown);
  }
}
