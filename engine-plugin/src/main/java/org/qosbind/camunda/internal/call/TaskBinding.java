package org.qosbind.camunda.internal.call;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.core.variable.mapping.InputParameter;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.core.variable.scope.AbstractVariableScope;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ChoiceHistory;
import org.qosbind.camunda.internal.access.CommandNotes;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.ShadowVariable;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Picks a candidate once for each execution of a bound task, and shows it to the task. The
 * listeners are built-in ones, so {@code skipCustomListeners} does not skip them.
 */
public final class TaskBinding {
  private static final String BOUND = "qosbind.bound";

  private final Routers routers;
  private final WaitingCalls waiting;
  private final boolean recordChoices;

  public TaskBinding(Routers routers, boolean recordChoices) {
    this.routers = routers;
    waiting = new WaitingCalls(routers);
    this.recordChoices = recordChoices;
  }

  public static boolean isBound(ActivityImpl task) {
    return task.getProperty(BOUND) != null;
  }

  public void attachTo(ActivityImpl task) {
    task.setProperty(BOUND, true);
    boolean mapped = task.getIoMapping() != null;
    if (mapped) {
      task.setIoMapping(new BindingMapping(task.getIoMapping()));
    }
    ExecutionListener start =
        delegate -> {
          ExecutionEntity execution = (ExecutionEntity) delegate;
          // Input mappings run before all listeners. Where they ran, the pick is made.
          Call call = !mapped || execution.isSkipIoMappings() ? bind(execution) : null;
          if (call != null) {
            handOver(execution, new Pick(call, Set.of()));
          }
        };
    ExecutionListener leaving = Attempt::leaving;
    ExecutionListener end =
        delegate -> {
          Reports.collect((ExecutionEntity) delegate);
          waiting.ended((ExecutionEntity) delegate);
          TaskVariables.leave((ExecutionEntity) delegate);
        };
    task.addBuiltInListener(ExecutionListener.EVENTNAME_START, start, 0);
    String ending = ExecutionListener.EVENTNAME_END;
    if (task.getListeners(ending).size() > task.getBuiltInListeners(ending).size()) {
      task.addBuiltInListener(ending, leaving, 0);
      task.addBuiltInListener(ending, end);
    } else {
      // Nothing of the user's runs between the two, and each listener costs the engine an
      // operation.
      ExecutionListener both =
          delegate -> {
            leaving.notify(delegate);
            end.notify(delegate);
          };
      task.addBuiltInListener(ending, both, 0);
    }
  }

  /** Picks, and shows the task its candidate. Null if it has none left. */
  private @Nullable Call bind(ExecutionEntity execution) {
    Call call = routers.call(execution);
    if (call != null) {
      TaskVariables.enter(execution, TaskVariables.of(call.choice()));
      record(execution, call.choice());
    }
    return call;
  }

  /**
   * Shows a running task another candidate. Only the inputs that read the choice are evaluated
   * again, so that an idempotency key stays. If one of them throws, nothing has changed.
   */
  public void rebind(ExecutionEntity execution, Set<String> readers, Choice next) {
    IoMapping mapping = execution.getActivity().getIoMapping();
    Map<String, @Nullable Object> inputs = new LinkedHashMap<>();
    if (mapping != null) {
      List<InputParameter> stale =
          mapping.getInputParameters().stream()
              .filter(p -> readers.contains(p.getName()) || readers.equals(Pick.ALL_INPUTS))
              .toList();
      AbstractVariableScope outer = execution.getParentVariableScope();
      evaluate(
          execution,
          next,
          stale,
          p -> inputs.put(p.getName(), p.getValueProvider().getValue(outer)));
    }
    TaskVariables.replace(execution, TaskVariables.of(next));
    inputs.forEach(execution::setVariableLocal);
    record(execution, next);
  }

  private void record(ExecutionEntity execution, Choice choice) {
    if (recordChoices) {
      FaultLog.TASKS.run("record a choice", () -> ChoiceHistory.record(execution, choice));
    }
  }

  /** Leaves the pick where the task's call will be observed. */
  private void handOver(ExecutionEntity execution, Pick pick) {
    if (ExternalCall.isExternal(execution.getActivity())) {
      waiting.queued(execution, pick);
    } else {
      CommandNotes.current().picks.put(execution.getActivityInstanceId(), pick);
    }
  }

  /**
   * Inputs are evaluated in the scope around the task, so the choice is shown there while they run.
   * Evaluating them in the task's scope instead would let later inputs see earlier ones.
   *
   * @return the names of the inputs that read the choice, directly or through a bean or script
   */
  private static Set<String> evaluate(
      ExecutionEntity execution,
      Choice choice,
      List<InputParameter> inputs,
      Consumer<InputParameter> evaluation) {
    ExecutionEntity outer = execution.getParent();
    String owner = execution.getActivityInstanceId();
    Map<String, String> variables = TaskVariables.of(choice);
    List<ShadowVariable> shown = new ArrayList<>();
    variables.forEach((name, value) -> shown.add(ShadowVariable.put(outer, owner, name, value)));
    Set<String> readers = new HashSet<>();
    try {
      for (InputParameter input : inputs) {
        int before = shown.stream().mapToInt(ShadowVariable::reads).sum();
        evaluation.accept(input);
        if (shown.stream().mapToInt(ShadowVariable::reads).sum() > before) {
          readers.add(input.getName());
        }
      }
    } finally {
      variables.keySet().forEach(name -> ShadowVariable.remove(outer, owner, name));
    }
    return readers;
  }

  private final class BindingMapping extends IoMapping {
    private final IoMapping original;

    BindingMapping(IoMapping original) {
      this.original = original;
      setInputParameters(original.getInputParameters());
      setOuputParameters(original.getOutputParameters());
    }

    @Override
    public void executeInputParameters(AbstractVariableScope scope) {
      ExecutionEntity execution = (ExecutionEntity) scope;
      Call call = bind(execution);
      if (call == null) {
        original.executeInputParameters(scope);
        return;
      }
      Set<String> readers =
          evaluate(execution, call.choice(), getInputParameters(), input -> input.execute(scope));
      handOver(execution, new Pick(call, readers));
    }

    @Override
    public void executeOutputParameters(AbstractVariableScope scope) {
      original.executeOutputParameters(scope);
      Reports.collect((ExecutionEntity) scope);
    }
  }
}
