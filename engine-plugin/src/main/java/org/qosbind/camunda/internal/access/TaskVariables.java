package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceConcurrentLocalInitializer;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.camunda.bpm.engine.variable.Variables;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Gives a task its two variables for as long as it runs. They are set past the engine's variable
 * listeners, so they write no history and trigger no conditional event.
 *
 * <p>A task that is a scope gets stored local variables, which last while it waits and go with its
 * scope; if it does not wait, the engine never flushes them. Any other task shares its execution
 * with the user's variables, and gets an {@link ShadowVariable}. Making it a scope would break
 * instances that already wait in it.
 */
public final class TaskVariables {
  public static final String ENDPOINT = "qosEndpoint";
  public static final String CANDIDATE = "qosCandidate";

  private TaskVariables() {}

  public static Map<String, String> of(Choice choice) {
    return Map.of(ENDPOINT, choice.endpoint(), CANDIDATE, choice.candidateId());
  }

  public static void enter(ExecutionEntity execution, Map<String, String> variables) {
    if (execution.getActivity().isScope()) {
      variables.forEach((name, value) -> store(execution, name, value));
    } else {
      String owner = execution.getActivityInstanceId();
      variables.forEach((name, value) -> ShadowVariable.put(execution, owner, name, value));
    }
  }

  public static void leave(ExecutionEntity execution) {
    String owner = execution.getActivityInstanceId();
    for (String name : List.of(ENDPOINT, CANDIDATE)) {
      ShadowVariable.remove(execution, owner, name);
      if (execution.isConcurrent()) {
        // A non-interrupting event during the task moves it from the parent to a new execution.
        ShadowVariable.remove(execution.getParent(), owner, name);
      }
    }
  }

  /** Gives a task that has been entered other values. */
  public static void replace(ExecutionEntity execution, Map<String, String> variables) {
    if (execution.getActivity().isScope()) {
      variables.forEach((name, value) -> storeQuietly(execution, name, value));
    } else {
      leave(execution);
      enter(execution, variables);
    }
  }

  /** Sets or changes a local variable of a scope, without history or events. */
  static void storeQuietly(ExecutionEntity execution, String name, String value) {
    VariableInstanceEntity variable = VariableStores.live(execution).get(name);
    if (variable == null) {
      store(execution, name, value);
    } else {
      variable.setValue(Variables.stringValue(value));
    }
  }

  private static void store(ExecutionEntity execution, String name, String value) {
    if (execution.hasVariableLocal(name)) {
      execution.setVariableLocal(name, value);
      return;
    }
    VariableInstanceEntity variable = detached(execution, name, value);
    VariableInstanceEntity.insert(variable);
    execution.addVariableInternal(variable);
  }

  /** A variable of the execution's task that neither the execution nor the database knows yet. */
  static VariableInstanceEntity detached(ExecutionEntity execution, String name, String value) {
    VariableInstanceEntity variable =
        VariableInstanceEntity.create(name, Variables.stringValue(value), false);
    variable.setExecution(execution);
    new VariableInstanceConcurrentLocalInitializer(execution).onCreate(variable, execution);
    return variable;
  }
}
