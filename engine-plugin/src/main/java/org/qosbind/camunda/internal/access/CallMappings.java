package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.stream.Stream;
import org.camunda.bpm.engine.delegate.VariableScope;
import org.camunda.bpm.engine.impl.bpmn.behavior.CallableElementActivityBehavior;
import org.camunda.bpm.engine.impl.core.model.CallableElement;
import org.camunda.bpm.engine.impl.core.model.CallableElementParameter;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.variable.VariableMap;

/**
 * Keeps an instance's notes out of a call activity's {@code variables="all"}, in both directions.
 * Copies would be ordinary variables, with history and conditional events.
 */
public final class CallMappings extends CallableElementParameter {
  private CallMappings() {}

  public static void attachTo(ActivityImpl call) {
    if (call.getActivityBehavior() instanceof CallableElementActivityBehavior behavior) {
      CallableElement called = behavior.getCallableElement();
      Stream.of(called.getInputs(), called.getOutputs(), called.getOutputsLocal())
          .forEach(CallMappings::appendTo);
    }
  }

  private static void appendTo(List<CallableElementParameter> mappings) {
    if (mappings.stream().anyMatch(CallableElementParameter::isAllVariables)) {
      mappings.add(new CallMappings());
    }
  }

  @Override
  public void applyTo(VariableScope source, VariableMap mapped) {
    InstanceVariables.removeFrom(mapped);
  }
}
