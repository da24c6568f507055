package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.output;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.List;
import org.camunda.bpm.engine.OptimisticLockingException;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** Which events are calls, and which calls are failures. */
class MeasuringTest extends CallFixture {

  @ParameterizedTest
  @EnumSource
  void aFailureCountsWhetherItRollsBackOrIsCaught(Providers.Way way) {
    providers.down.add("x-url");
    assertThatThrownBy(() -> start(model().then(way.task("a")))).hasStackTraceContaining("is down");
    assertCounts(engine, "x", 1, 1);

    deployCatching(model().then(way.task("a")), IllegalStateException.class.getName());
    engine.start(definition);
    assertThat(instances()).isOne();
    assertCounts(engine, "x", 1, 1);
  }

  @ParameterizedTest
  @EnumSource
  void aBusinessErrorOrALockingConflictIsAnAnswer(Providers.Way way) {
    Step task = way.task("a").property("qos.failover", "true");
    providers.duringCall =
        () -> {
          throw new BpmnError("declined");
        };
    start(model().then(task));
    assertCounts(engine, "x", 1, 0);
    start(model().then(task).boundary(ERROR, waiting("caught")));
    assertCounts(engine, "x", 1, 0);

    providers.duringCall =
        () -> {
          throw new OptimisticLockingException("conflict");
        };
    assertThatThrownBy(() -> start(model().then(task))).hasStackTraceContaining("conflict");
    assertCounts(engine, "x", 1, 0);
    assertThat(providers.called).containsOnly("x-url");
  }

  @ParameterizedTest
  @EnumSource
  void aLaterFaultIsNotTheProviders(Providers.Way way) {
    Step task = way.task("a").property("qos.failover", "true");
    String condition = "<conditionExpression>" + BROKEN + "</conditionExpression>";
    String flow = "<sequenceFlow id='f' sourceRef='a' targetRef='end'>" + condition;
    for (String xml :
        List.of(
            model().then(task.extension(listener("end", BROKEN))).xml(),
            model().then(task.mapping(output("o", BROKEN))).xml(),
            model().then(task).xml().replace("</process>", flow + "</sequenceFlow></process>"),
            model().then(task).then(service("b").implementation(expression(BROKEN))).xml())) {
      deploy(xml);
      assertThatThrownBy(() -> engine.start(definition)).hasMessageContaining("nobody");
      assertCounts(engine, "x", 1, 0);
    }
    assertThat(providers.called).hasSize(4);
  }

  @Test
  void aFaultBeforeTheCallIsNoCall() {
    Step task = Providers.Way.CLASS.task("a");
    for (Step broken :
        List.of(
            task.mapping(input("i", BROKEN)),
            task.extension(listener("start", BROKEN)),
            task.implementation("camunda:delegateExpression='" + BROKEN + "'"),
            task.implementation(expression("${providers.call(nobody)}")),
            task.implementation("camunda:class='nobody'"))) {
      assertThatThrownBy(() -> start(model().then(broken))).hasMessageContaining("nobody");
      assertCounts(engine, "x", 0, 0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void onlyTheCallIsTimedAndItsCodeCanReportValues(Providers.Way way) throws Exception {
    String slow = "${providers.pass(5000)}";
    providers.duringCall =
        () -> {
          providers.pass(40);
          QosReport.value("cost", 0.5);
        };
    start(
        model()
            .then(
                way.task("a")
                    .multiInstance(true, 200)
                    .extension(listener("start", slow.replace("5000", "100")))
                    .extension(listener("end", slow.replace("5000", "100")))));

    assertCounts(engine, "x", 200, 0);
    assertEstimate("responseTime", 40);
    assertEstimate("cost", 0.5);
    assertThat(QosReport.value("cost", 1)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReportVariableIsTakenAndDoesNotStay(boolean inListener) throws Exception {
    Step task = Providers.Way.CLASS.task("a");
    String set = "${execution.setVariable(\"qosReport.cost\", 0.5)}";
    Step reporting =
        inListener
            ? task.extension(listener("end", set))
            : task.mapping(output("qosReport.cost", "0.5") + output("qosReport.bad", "text"));
    start(model().then(reporting).then(waiting("wait")));
    engine.start(definition, 100);

    assertThat(variables()).isEmpty();
    assertEstimate("cost", 0.5);
  }

  @Test
  void aCallInsideAnotherCountsForItself() {
    String inner = engine.deploy(model().then(Providers.Way.EXPRESSION.task("a")));
    engine.delegate("nesting", execution -> engine.start(inner));
    start(model().then(Providers.task("a", "camunda:delegateExpression='${nesting}'")));

    assertCounts(engine, "x", 1, 0);
    definition = inner;
    assertCounts(engine, "x", 1, 0);
  }

  private static String expression(String text) {
    return "camunda:expression='" + text + "'";
  }
}
