package org.qosbind.camunda.internal.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;

import java.util.ArrayDeque;
import java.util.Queue;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.QosBind;

/** The settings {@code failsOn} and {@code rejectsOn} as Boot's properties. */
class OutcomePropertiesTest {

  @ParameterizedTest
  @ValueSource(
      strings = {
        "qosbind.fails-on=down, 409;qosbind.rejects-on=IllegalStateException",
        "qosbind.failsOn=down, 409;qosbind.rejectsOn=IllegalStateException",
        "qosbind.fails-on[0]=down;qosbind.fails-on[1]=409;qosbind.rejects-on[0]=IllegalStateException"
      })
  void theyDecideWhatCountsAgainstAProvider(String properties) {
    Queue<RuntimeException> thrown = new ArrayDeque<>();
    Applications.withEngine()
        .withBean(
            "calls",
            JavaDelegate.class,
            () ->
                execution -> {
                  throw thrown.remove();
                })
        .withPropertyValues(properties.split(";", -1))
        .run(
            context -> {
              ProcessEngine engine = context.getBean(ProcessEngine.class);
              String id = Applications.deploy(engine, process("p").then(fastOrCheap("a"))).getId();
              QosBind api = context.getBean(QosBind.class);
              Runnable start = () -> engine.getRuntimeService().startProcessInstanceById(id);

              thrown.add(new IllegalStateException());
              assertThatThrownBy(start::run).isInstanceOf(IllegalStateException.class);
              assertThat(failures(api, id)).isZero();

              thrown.add(new BpmnError("down"));
              start.run();
              assertThat(failures(api, id)).isOne();
            });
  }

  private static long failures(QosBind api, String definition) {
    return api.candidates(definition, "a").stream().mapToLong(CandidateState::failures).sum();
  }

  @Test
  void aMistakeStopsTheStartAndIsNamed() {
    Applications.withEngine()
        .withPropertyValues("qosbind.fails-on=6xx")
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining("failsOn: '6xx' is no HTTP status"));
  }
}
