package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceConcurrentLocalInitializer;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.camunda.bpm.engine.impl.pvm.PvmTransition;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.TransitionImpl;
import org.camunda.bpm.engine.variable.Variables;
import org.camunda.bpm.engine.variable.value.TypedValue;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Gives a task its three variables for as long as it runs. They are set past the engine's variable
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

  public static final String TIMEOUT = "qosTimeout";

  /** Those that tell the candidate. */
  public static final Set<String> NAMES = Set.of(ENDPOINT, CANDIDATE);

  static final Set<String> ALL = Set.of(ENDPOINT, CANDIDATE, TIMEOUT);

  private TaskVariables() {}

  /** What the task is to see of a candidate. */
  public static Map<String, Object> of(ExecutionEntity execution, Choice choice, long timeout) {
    return TimeoutVariable.isUsers(execution)
        ? Map.of(ENDPOINT, choice.endpoint(), CANDIDATE, choice.candidateId())
        : Map.of(ENDPOINT, choice.endpoint(), CANDIDATE, choice.candidateId(), TIMEOUT, timeout);
  }

  /** The names of those that the task sees now. */
  public static Set<String> shown(ExecutionEntity execution) {
    return TimeoutVariable.isUsers(execution) ? NAMES : ALL;
  }

  /** Shows the task these values, in place of any earlier ones. */
  public static void enter(ExecutionEntity execution, Map<String, Object> variables) {
    leave(execution);
    if (!variables.containsKey(TIMEOUT)) {
      TimeoutVariable.hide(execution);
    }
    variables.forEach((name, value) -> show(execution, name, value));
    TimeoutVariable.watch(execution);
  }

  private static void show(ExecutionEntity execution, String name, Object value) {
    if (execution.getActivity().isScope() && Columns.holdsText(value)) {
      storeQuietly(execution, name, value);
    } else {
      ShadowVariable.put(execution, execution.getActivityInstanceId(), name, value);
    }
  }

  public static void leave(ExecutionEntity execution) {
    String owner = execution.getActivityInstanceId();
    for (String name : ALL) {
      ShadowVariable.remove(execution, owner, name);
      if (execution.isConcurrent()) {
        // A non-interrupting event during the task moves it from the parent to a new execution.
        ShadowVariable.remove(execution.getParent(), owner, name);
      }
    }
  }

  /**
   * After an uncaught error, a task's scope waits for the job behind the task. If a migration then
   * gives that job a flow to take, the engine keeps the scope, and later steps would see ours.
   */
  public static void deleteOnFlowsFrom(ActivityImpl task) {
    if (task.isAsyncAfter() && task.isScope()) {
      ExecutionListener delete = execution -> deleteStored((ExecutionEntity) execution);
      for (PvmTransition flow : task.getOutgoingTransitions()) {
        ((TransitionImpl) flow).addBuiltInListener(ExecutionListener.EVENTNAME_TAKE, delete, 0);
      }
    }
  }

  private static void deleteStored(ExecutionEntity execution) {
    if (execution.isProcessInstanceExecution()) {
      return;
    }
    Map<String, VariableInstanceEntity> variables = VariableStores.live(execution);
    for (VariableInstanceEntity variable : List.copyOf(variables.values())) {
      if (OwnVariables.isOwnId(variable.getId())) {
        variables.remove(variable.getName());
        variable.delete();
      }
    }
  }

  /** Sets or changes a local variable of a scope, without history or events. */
  public static void storeQuietly(ExecutionEntity execution, String name, Object value) {
    Columns.requireText(name, value);
    VariableInstanceEntity variable = VariableStores.live(execution).get(name);
    if (variable != null) {
      variable.setValue(typed(value));
      return;
    }
    variable = detached(execution, name, value);
    variable.setId(
        OwnVariables.ID + Context.getProcessEngineConfiguration().getIdGenerator().getNextId());
    VariableInstanceEntity.insert(variable);
    execution.addVariableInternal(variable);
  }

  /** For a text or a long. */
  static TypedValue typed(Object value) {
    return value instanceof Long number
        ? Variables.longValue(number)
        : Variables.stringValue((String) value);
  }

  /** Undoes {@link #storeQuietly}. */
  public static void removeQuietly(ExecutionEntity execution, String name) {
    VariableInstanceEntity variable = VariableStores.live(execution).remove(name);
    if (variable != null) {
      variable.delete();
    }
  }

  /** A variable of the execution's task that neither the execution nor the database knows yet. */
  static VariableInstanceEntity detached(ExecutionEntity execution, String name, Object value) {
    VariableInstanceEntity variable = VariableInstanceEntity.create(name, typed(value), false);
    variable.setExecution(execution);
    new VariableInstanceConcurrentLocalInitializer(execution).onCreate(variable, execution);
    return variable;
  }
}
