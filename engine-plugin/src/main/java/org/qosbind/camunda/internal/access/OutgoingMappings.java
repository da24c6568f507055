package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Objects;
import org.camunda.bpm.engine.delegate.VariableScope;
import org.camunda.bpm.engine.impl.bpmn.behavior.CallableElementActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.ThrowSignalEventActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.parser.EventSubscriptionDeclaration;
import org.camunda.bpm.engine.impl.core.model.CallableElement;
import org.camunda.bpm.engine.impl.core.model.CallableElementParameter;
import org.camunda.bpm.engine.impl.delegate.DelegateInvocation;
import org.camunda.bpm.engine.impl.interceptor.DelegateInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.camunda.bpm.engine.variable.VariableMap;

/**
 * Keeps our variables out of what call activities and signals pass on. A called process that throws
 * an error passes its variables while the task still shows its endpoint.
 */
public final class OutgoingMappings extends CallableElementParameter {
  private static final PrivateField SIGNAL =
      PrivateField.field(ThrowSignalEventActivityBehavior.class, "signalDefinition");

  private final List<CallableElementParameter> mappings;

  private OutgoingMappings(List<CallableElementParameter> mappings) {
    this.mappings = List.copyOf(mappings);
  }

  public static void attachBelow(ScopeImpl scope) {
    for (ActivityImpl step : scope.getActivities()) {
      if (step.getActivityBehavior() instanceof CallableElementActivityBehavior call) {
        attachTo(call.getCallableElement());
      } else if (step.getActivityBehavior() instanceof ThrowSignalEventActivityBehavior signal) {
        Object declaration = SIGNAL.get(signal);
        attachTo(((EventSubscriptionDeclaration) declaration).getEventPayload());
      }
      attachBelow(step);
    }
  }

  private static void attachTo(CallableElement element) {
    for (var list : List.of(element.getInputs(), element.getOutputs(), element.getOutputsLocal())) {
      if (!list.isEmpty()) {
        OutgoingMappings all = new OutgoingMappings(list);
        list.clear();
        list.add(all);
      }
    }
  }

  @Override
  public void applyTo(VariableScope source, VariableMap mapped) {
    Runnable work = () -> mappings.forEach(mapping -> mapping.applyTo(source, mapped));
    if (source instanceof ExecutionEntity execution) {
      OwnVariables.hideDuring(execution, work::run);
    } else {
      work.run();
    }
  }

  /** The same for a call activity's {@code DelegateVariableMapping}. */
  public record Delegates(DelegateInterceptor next) implements DelegateInterceptor {
    @Override
    public void handleInvocation(DelegateInvocation invocation) throws Exception {
      if (invocation
              .getClass()
              .getName()
              .startsWith(CallableElementActivityBehavior.class.getName())
          && invocation.getContextExecution() instanceof ExecutionEntity caller) {
        ExecutionEntity called = Objects.requireNonNullElse(caller.getSubProcessInstance(), caller);
        OwnVariables.hideDuring(
            caller, () -> OwnVariables.hideDuring(called, () -> next.handleInvocation(invocation)));
      } else {
        next.handleInvocation(invocation);
      }
    }
  }
}
