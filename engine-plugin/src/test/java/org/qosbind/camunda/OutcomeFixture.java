package org.qosbind.camunda;

import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.util.Collections;
import java.util.function.Consumer;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.qosbind.camunda.testkit.TestEngine;

/** An engine with default settings, but for its clock and seed. */
abstract class OutcomeFixture extends CallFixture {
  static final String CALL = "camunda:delegateExpression='${providers}'";
  static final String SCRIPTED = "camunda:delegateExpression='${scripted}'";

  @Override
  TestEngine.Builder configured(TestEngine.Builder builder) {
    return builder.plugin(p -> p.setExplorationShare(new QosBindPlugin().getExplorationShare()));
  }

  /** Has {@link #SCRIPTED} tasks call their provider, and then do this with its endpoint. */
  void script(Consumer<String> code) {
    engine.delegate(
        "scripted",
        execution -> {
          providers.execute(execution);
          code.accept((String) execution.getVariable("qosEndpoint"));
        });
  }

  int callsTo(String candidate) {
    return Collections.frequency(providers.called, candidate + "-url");
  }

  static BpmnError unreachable() {
    return new BpmnError("unreachable", new UncheckedIOException(new ConnectException()));
  }
}
