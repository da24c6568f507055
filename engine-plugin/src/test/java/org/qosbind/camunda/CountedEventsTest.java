package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;

/** The engine's counts reach the constructs that are no plain choice. */
class CountedEventsTest {
  private static final String MODEL =
      """
      <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' targetNamespace='test'
          xmlns:camunda='http://camunda.org/schema/1.0/bpmn'>
        <process id='undone' isExecutable='true'>
          <startEvent id='start'/>
          <inclusiveGateway id='split'/>
          %s
          <task id='book'/>
          <boundaryEvent id='mark' attachedToRef='book'><compensateEventDefinition/></boundaryEvent>
          %s
          <inclusiveGateway id='join'/>
          <endEvent id='end'><compensateEventDefinition/></endEvent>
          <sequenceFlow id='f1' sourceRef='start' targetRef='split'/>
          <sequenceFlow id='f2' sourceRef='split' targetRef='extra'>
            <conditionExpression>${true}</conditionExpression>
          </sequenceFlow>
          <sequenceFlow id='f3' sourceRef='split' targetRef='book'/>
          <sequenceFlow id='f4' sourceRef='extra' targetRef='join'/>
          <sequenceFlow id='f5' sourceRef='book' targetRef='join'/>
          <sequenceFlow id='f6' sourceRef='join' targetRef='end'/>
          <association id='line' sourceRef='mark' targetRef='undo' associationDirection='One'/>
        </process>
      </definitions>"""
          .formatted(task("id='extra'"), task("id='undo' isForCompensation='true'"));

  @Test
  void anInclusiveFlowAndACompensationHandlerFollowTheirCounts() {
    try (TestEngine engine = TestEngine.builder().plugin(p -> p.setMeasure(true)).build()) {
      String definition = engine.deploy(engine.deployment().addString("undone.bpmn", MODEL));
      DoubleSupplier cost =
          () -> engine.qosBind().policy(definition).orElseThrow().expected().get("cost");
      assertThat(cost.getAsDouble()).isEqualTo(0.5);

      engine.start(definition, 100);
      engine.round();

      assertThat(cost.getAsDouble()).isBetween(1.8, 2.0);
    }
  }

  private static String task(String attributes) {
    return "<serviceTask %s camunda:delegateExpression='${calls}'>".formatted(attributes)
        + "<extensionElements><camunda:properties>"
        + "<camunda:property name='qos.candidate.only' value='endpoint cost=1'/>"
        + "</camunda:properties></extensionElements></serviceTask>";
  }
}
