package org.qosbind.camunda.internal.call;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.core.variable.mapping.InputParameter;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.core.variable.scope.AbstractVariableScope;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ChoiceHistory;
import org.qosbind.camunda.internal.access.Columns;
import org.qosbind.camunda.internal.access.CommandNotes;
import org.qosbind.camunda.internal.access.ConditionalEvents;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.ShadowVariable;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.access.TimeoutVariable;
import org.qosbind.camunda.internal.choice.PolicyScope;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.meter.Metering;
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
  private final Metering metering;
  private final boolean recordChoices;

  public TaskBinding(Routers routers, boolean recordChoices) {
    this.routers = routers;
    waiting = new WaitingCalls(routers);
    metering = new Metering(routers);
    this.recordChoices = recordChoices;
  }

  public static boolean isBound(ActivityImpl task) {
    return task.getProperty(BOUND) != null;
  }

  /** Attaches to a task. One that {@code repeats} can get another candidate while it runs. */
  public void attachTo(ActivityImpl task, boolean repeats) {
    task.setProperty(BOUND, true);
    boolean mapped = task.getIoMapping() != null;
    if (mapped) {
      task.setIoMapping(new BindingMapping(task.getIoMapping(), repeats));
    }
    ExecutionListener start =
        delegate -> {
          ExecutionEntity execution = (ExecutionEntity) delegate;
          // Input mappings run before all listeners. Where they ran, the pick is made.
          Pick pick = !mapped || execution.isSkipIoMappings() ? bind(execution) : null;
          if (pick != null) {
            handOver(execution, pick);
          }
        };
    ExecutionListener leaving = Attempt::leaving;
    ExecutionListener end =
        delegate -> {
          ExecutionEntity execution = (ExecutionEntity) delegate;
          metering.left(execution);
          Judgement.collect(execution, !mapped);
          waiting.ended(execution);
          TimeoutVariable.keepIfSet(execution);
          TaskVariables.leave(execution);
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
  private @Nullable Pick bind(ExecutionEntity execution) {
    Judgement.beforePick(execution);
    metering.entered(execution);
    Pick pick = routers.pick(execution);
    if (pick != null) {
      show(execution, pick.call().choice(), variables(execution, pick.call()));
    }
    return pick;
  }

  private static Map<String, Object> variables(ExecutionEntity execution, Call call) {
    return TaskVariables.of(execution, call.choice(), call.timeoutMillis());
  }

  /** Shows a running task another candidate. If an input fails for it, nothing has changed. */
  public void rebind(ExecutionEntity execution, ExpressionNotes notes, Choice next) {
    rebind(execution, notes, next, () -> {});
  }

  /** The same, with a last step that sees the new values and can still refuse them by throwing. */
  public void rebind(
      ExecutionEntity execution, ExpressionNotes notes, Choice next, Runnable check) {
    if (!notes.areComplete()) {
      throw new IllegalStateException("the task has too many inputs that read the choice");
    }
    PolicyScope scope = routers.scope(execution);
    long timeout = scope.router().timeoutMillis(scope.task(execution), next.candidateId());
    Map<String, Object> variables = TaskVariables.of(execution, next, timeout);
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    List<InputParameter> stale = staleInputs(execution, notes);
    if (!stale.isEmpty()) {
      Inputs inputs = inputs(execution, notes);
      ShadowVariable.during(
          execution.getParent(),
          variables,
          () -> {
            for (InputParameter input : stale) {
              Object before = execution.getVariableLocal(input.getName());
              Object value = inputs.again(input, before);
              if (Columns.holdsText(before)) {
                Columns.requireText(input.getName(), value);
              }
              values.put(input.getName(), value);
            }
          });
    }
    Map<String, @Nullable Object> all = new HashMap<>(variables);
    all.putAll(values);
    ShadowVariable.during(execution, all, check);
    show(execution, next, variables);
    ConditionalEvents.muteDuring(execution, () -> values.forEach(execution::setVariableLocal));
  }

  private static List<InputParameter> staleInputs(
      ExecutionEntity execution, ExpressionNotes notes) {
    IoMapping mapping = execution.getActivity().getIoMapping();
    return mapping == null
        ? List.of()
        : mapping.getInputParameters().stream()
            .filter(input -> notes.concern(input.getName()))
            .toList();
  }

  /** The task's variables that change with its candidate. */
  static Set<String> changing(ExecutionEntity execution, ExpressionNotes notes) {
    Set<String> names = new HashSet<>(TaskVariables.shown(execution));
    staleInputs(execution, notes).forEach(input -> names.add(input.getName()));
    return names;
  }

  private void show(ExecutionEntity execution, Choice choice, Map<String, Object> variables) {
    TaskVariables.enter(execution, variables);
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
   */
  private static Inputs inputs(ExecutionEntity execution, ExpressionNotes notes) {
    return new Inputs(
        execution.getParentVariableScope(),
        execution.getParent(),
        TaskVariables.shown(execution),
        notes,
        ExternalCall.isExternal(execution.getActivity()));
  }

  private final class BindingMapping extends IoMapping {
    private final IoMapping original;

    private final boolean repeats;

    BindingMapping(IoMapping original, boolean repeats) {
      this.repeats = repeats;
      this.original = original;
      setInputParameters(original.getInputParameters());
      setOuputParameters(original.getOutputParameters());
    }

    @Override
    public void executeInputParameters(AbstractVariableScope scope) {
      ExecutionEntity execution = (ExecutionEntity) scope;
      Pick pick = bind(execution);
      if (pick == null) {
        original.executeInputParameters(scope);
        return;
      }
      Choice choice = pick.call().choice();
      ShadowVariable.during(
          execution.getParent(),
          variables(execution, pick.call()),
          () -> {
            if (!repeats) {
              original.executeInputParameters(scope);
              return;
            }
            Inputs inputs = inputs(execution, pick.notes());
            for (InputParameter input : getInputParameters()) {
              scope.setVariableLocal(input.getName(), inputs.first(input, choice.endpoint()));
            }
          });
      handOver(execution, pick);
    }

    @Override
    public void executeOutputParameters(AbstractVariableScope scope) {
      original.executeOutputParameters(scope);
      Judgement.collect((ExecutionEntity) scope, true);
    }
  }
}
