package org.qosbind.camunda.internal.call;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.impl.core.variable.mapping.InputParameter;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.core.variable.scope.AbstractVariableScope;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityBehavior;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.PrivateField;

/** The values of a connector's own inputs, from one attempt of a task to the next. */
final class ConnectorInputs {
  private final ExecutionEntity execution;
  private final ExpressionNotes ofTask;
  private final ExpressionNotes notes = new ExpressionNotes();
  private final Map<String, @Nullable Object> values = new HashMap<>();

  ConnectorInputs(ExecutionEntity execution, ExpressionNotes ofTask) {
    this.execution = execution;
    this.ofTask = ofTask;
  }

  /**
   * Has a connector that fails over take its inputs from the current attempt, and lets its outputs
   * end that attempt.
   */
  static void attachTo(ActivityBehavior connector) {
    PrivateField field = ConnectMembers.of(connector.getClass()).mapping();
    if (field.get(connector) instanceof IoMapping original) {
      IoMapping mapping =
          new IoMapping() {
            @Override
            public void executeInputParameters(AbstractVariableScope scope) {
              Attempt attempt = Attempt.preparing();
              if (attempt != null && attempt.belongsTo(scope.getParentVariableScope())) {
                attempt.connectorInputs.set(getInputParameters(), scope, attempt.endpoint());
              } else {
                super.executeInputParameters(scope);
              }
            }

            @Override
            public void executeOutputParameters(AbstractVariableScope scope) {
              Attempt attempt = Attempt.of(scope.getParentVariableScope());
              try {
                super.executeOutputParameters(scope);
              } finally {
                // Outputs that were written for an answer may well fail on an error's body.
                if (attempt != null) {
                  attempt.failOverIfAdvised();
                }
              }
            }
          };
      mapping.setInputParameters(original.getInputParameters());
      mapping.setOuputParameters(original.getOutputParameters());
      field.set(connector, mapping);
    }
  }

  private void set(
      List<InputParameter> parameters, AbstractVariableScope request, String endpoint) {
    Inputs inputs =
        new Inputs(execution, execution, TaskBinding.changing(execution, ofTask), notes, false);
    for (InputParameter input : parameters) {
      String name = input.getName();
      Object value =
          values.containsKey(name)
              ? inputs.again(input, values.get(name))
              : inputs.first(input, endpoint);
      values.put(name, value);
      request.setVariableLocal(name, value);
    }
  }
}
