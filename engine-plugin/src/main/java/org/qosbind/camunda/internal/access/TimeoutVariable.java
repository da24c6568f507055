package org.qosbind.camunda.internal.access;

import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.camunda.bpm.engine.variable.value.PrimitiveValue;
import org.camunda.bpm.engine.variable.value.TypedValue;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.outcome.OutcomeReport;

/**
 * Lets {@code qosTimeout} give way to a user's variable of that name. Unlike the other two, it may
 * meet models that were deployed before the name had a meaning.
 */
public final class TimeoutVariable {
  private static final String NAME = TaskVariables.TIMEOUT;

  private TimeoutVariable() {}

  /** Whether the task sees a variable of the user's by this name, or an input will set one. */
  static boolean isUsers(ExecutionEntity task) {
    for (ExecutionEntity scope = task;
        scope != null;
        scope = scope.getParentId() == null ? null : scope.getParent()) {
      VariableInstanceEntity variable = VariableStores.live(scope).get(NAME);
      if (variable != null && !OwnVariables.includes(variable)) {
        return true;
      }
    }
    IoMapping mapping = task.getActivity().getIoMapping();
    return mapping != null
        && mapping.getInputParameters().stream().anyMatch(input -> NAME.equals(input.getName()));
  }

  /** Remembers our value, before users' code runs in this transaction. */
  public static void watch(ExecutionEntity task) {
    VariableInstanceEntity ours = ours(task);
    if (ours != null) {
      CommandNotes.current().timeouts.put(task.getId(), ours.getValue());
    }
  }

  /** If the task has set the name to something else, it meant a variable of the process. */
  public static void keepIfSet(ExecutionEntity task) {
    Object shown = CommandNotes.current().timeouts.remove(task.getId());
    VariableInstanceEntity ours = shown == null ? null : ours(task);
    if (ours != null) {
      TypedValue value = ours.getTypedValue(false);
      // A worker may send back what it fetched, as any type of number.
      if (!(value instanceof PrimitiveValue<?>)
          || OutcomeReport.number(value.getValue()) != OutcomeReport.number(shown)) {
        hide(task);
        task.setVariable(NAME, value);
      }
    }
  }

  static void hide(ExecutionEntity task) {
    VariableInstanceEntity ours = ours(task);
    if (ours instanceof ShadowVariable) {
      ShadowVariable.remove(task, task.getActivityInstanceId(), NAME);
    } else if (ours != null) {
      TaskVariables.removeQuietly(task, NAME);
    }
  }

  private static @Nullable VariableInstanceEntity ours(ExecutionEntity task) {
    VariableInstanceEntity variable = VariableStores.live(task).get(NAME);
    return OwnVariables.includes(variable) ? variable : null;
  }
}
