package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.qosbind.internal.runtime.testkit.Model.process;

import java.util.Collections;
import java.util.List;
import org.camunda.bpm.engine.externaltask.ExternalTask;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.camunda.bpm.engine.runtime.VariableInstance;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.TestInstance;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** One engine for a class's tests, each of which has its own process and so its own counts. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class CallFixture {
  static final String ERROR = "<errorEventDefinition/>";
  static final String ASYNC = "camunda:asyncBefore='true'";
  static final String BROKEN = "${nobody}";
  static final String EXTERNAL = "camunda:type='external' camunda:topic='${qosEndpoint}'";

  final Providers providers = new Providers();
  @AutoClose final TestEngine engine = configured(providers.engine()).build();
  String definition;
  private int processes;

  TestEngine.Builder configured(TestEngine.Builder builder) {
    return builder;
  }

  @AfterEach
  void reset() {
    ClockUtil.reset();
    providers.reset();
    engine.reset();
  }

  Model model() {
    return process("p" + processes++).property("qos.weight.cost", "1");
  }

  String start(Model model) {
    definition = engine.deploy(model);
    return engine.start(definition);
  }

  /** Deploys a model whose last step has a boundary event for the error "e" with this code. */
  void deployCatching(Model model, String errorCode) {
    String xml =
        model.boundary("<errorEventDefinition errorRef='e'/>", Step.waiting("caught")).xml();
    deploy(xml.replace("<process ", "<error id='e' errorCode='" + errorCode + "'/><process "));
  }

  void deploy(String xml) {
    definition = engine.deploy(engine.deployment().addString("model.bpmn", xml));
  }

  CandidateState state(TestEngine node, String task, String candidate) {
    return node.qosBind().candidates(definition, task).stream()
        .filter(state -> state.id().equals(candidate))
        .findFirst()
        .orElseThrow();
  }

  /** Checks a candidate of the task "a". */
  void assertCounts(TestEngine node, String candidate, long calls, long failures) {
    CandidateState state = state(node, "a", candidate);
    assertThat(List.of(state.calls(), state.failures()))
        .as("calls and failures of " + candidate)
        .containsExactly(calls, failures);
  }

  void assertCountsAreTheProviders() {
    for (String id : List.of("x", "y")) {
      long calls = Collections.frequency(providers.called, id + "-url");
      assertCounts(engine, id, calls, Collections.frequency(providers.failed, id + "-url"));
    }
  }

  /** Estimates are made in the background. */
  void assertEstimate(String attribute, double expected) {
    engine.round();
    assertThat(isNear(attribute, expected)).as("%s", state(engine, "a", "x").current()).isTrue();
  }

  private boolean isNear(String attribute, double expected) {
    double value = state(engine, "a", "x").current().getOrDefault(attribute, Double.NaN);
    return Math.abs(value - expected) < 0.25 * expected;
  }

  /** What a worker gets from these topics, each locked for a minute. */
  List<LockedExternalTask> fetchAs(String worker, String... topics) {
    var fetch =
        engine.engine.getExternalTaskService().fetchAndLock(10, worker).topic(topics[0], 60_000);
    for (int i = 1; i < topics.length; i++) {
      fetch = fetch.topic(topics[i], 60_000);
    }
    return fetch.execute();
  }

  /** Fetches the only task of the topic, and reports a failure that leaves five retries. */
  void failAt(String topic) {
    engine
        .engine
        .getExternalTaskService()
        .handleFailure(fetchAs("worker", topic).get(0).getId(), "worker", "down", 5, 0);
  }

  ExternalTask externalTask() {
    return engine.engine.getExternalTaskService().createExternalTaskQuery().singleResult();
  }

  /** Runs the only job, and returns whether it succeeded. */
  static boolean runJob(TestEngine node) {
    var management = node.engine.getManagementService();
    String job = management.createJobQuery().singleResult().getId();
    return catchThrowable(() -> management.executeJob(job)) == null;
  }

  List<String> variables() {
    return engine.runtime().createVariableInstanceQuery().list().stream()
        .map(VariableInstance::getName)
        .toList();
  }

  long instances() {
    return engine.runtime().createProcessInstanceQuery().count();
  }

  static String listener(String event, String expression) {
    return "<camunda:executionListener event='%s' expression='%s'/>".formatted(event, expression);
  }
}
