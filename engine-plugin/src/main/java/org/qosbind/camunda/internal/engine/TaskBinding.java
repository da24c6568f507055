package org.qosbind.camunda.internal.engine;

import java.util.Map;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.core.variable.scope.AbstractVariableScope;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.qosbind.camunda.internal.runtime.Binder;
import org.qosbind.camunda.internal.runtime.Choice;

/**
 * Picks a candidate once for each execution of a bound task, and shows it to the task. The
 * listeners are built-in ones, so {@code skipCustomListeners} does not skip them.
 */
final class TaskBinding {
  private final Binder binder;
  private final boolean recordChoices;

  TaskBinding(Binder binder, boolean recordChoices) {
    this.binder = binder;
    this.recordChoices = recordChoices;
  }

  void attachTo(ActivityImpl task) {
    String taskId = task.getId();
    boolean mapped = task.getIoMapping() != null;
    if (mapped) {
      task.setIoMapping(new BindingMapping(taskId, task.getIoMapping()));
    }
    ExecutionListener start =
        delegate -> {
          ExecutionEntity execution = (ExecutionEntity) delegate;
          // Input mappings run before all listeners. Where they ran, the pick is made.
          if (!mapped || execution.isSkipIoMappings()) {
            bind(execution, taskId);
          }
        };
    ExecutionListener end = delegate -> TaskVariables.leave((ExecutionEntity) delegate);
    task.addBuiltInListener(ExecutionListener.EVENTNAME_START, start, 0);
    task.addBuiltInListener(ExecutionListener.EVENTNAME_END, end);
  }

  /** Returns the variables that the task now sees: none if it has no candidate left. */
  private Map<String, String> bind(ExecutionEntity execution, String taskId) {
    ProcessDefinitionEntity definition = execution.getProcessDefinition();
    Choice choice =
        binder.definition(definition.getId(), () -> Definitions.source(definition)).choose(taskId);
    if (choice == null) {
      return Map.of();
    }
    Map<String, String> variables = TaskVariables.of(choice);
    TaskVariables.enter(execution, variables);
    if (recordChoices) {
      ChoiceHistory.record(execution, choice);
    }
    return variables;
  }

  /**
   * Inputs are evaluated in the scope around the task, so the choice is shown there while they run.
   * Evaluating them in the task's scope instead would let later inputs see earlier ones.
   */
  private final class BindingMapping extends IoMapping {
    private final String taskId;
    private final IoMapping original;

    BindingMapping(String taskId, IoMapping original) {
      this.taskId = taskId;
      this.original = original;
      setInputParameters(original.getInputParameters());
      setOuputParameters(original.getOutputParameters());
    }

    @Override
    public void executeInputParameters(AbstractVariableScope scope) {
      ExecutionEntity execution = (ExecutionEntity) scope;
      Map<String, String> variables = bind(execution, taskId);
      ExecutionEntity outer = execution.getParent();
      String owner = execution.getActivityInstanceId();
      variables.forEach((name, value) -> Overlay.put(outer, owner, name, value));
      try {
        original.executeInputParameters(scope);
      } finally {
        variables.keySet().forEach(name -> Overlay.remove(outer, owner, name));
      }
    }

    @Override
    public void executeOutputParameters(AbstractVariableScope scope) {
      original.executeOutputParameters(scope);
    }
  }
}
