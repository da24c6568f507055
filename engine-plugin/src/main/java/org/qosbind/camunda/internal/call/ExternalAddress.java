package org.qosbind.camunda.internal.call;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.camunda.bpm.engine.delegate.VariableScope;
import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.core.variable.mapping.value.ParameterValueProvider;
import org.camunda.bpm.engine.impl.el.ElValueProvider;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Columns;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.access.Reads;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.model.annotation.EngineLimits;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.task.Choice;

/**
 * An external task's topic and priority, which follow its candidate where they read it. It stands
 * in for the topic's expression, so that a task never starts with a topic that cannot be stored.
 */
public final class ExternalAddress implements ParameterValueProvider {
  private static final PrivateField TOPIC =
      PrivateField.field(ExternalTaskActivityBehavior.class, "topicNameValueProvider");

  private final ExternalTaskActivityBehavior behavior;
  private final ParameterValueProvider topic;
  private final Routers routers;
  private final TaskBinding binding;

  private ExternalAddress(
      ExternalTaskActivityBehavior behavior, Routers routers, TaskBinding binding) {
    this.behavior = behavior;
    this.topic = (ParameterValueProvider) TOPIC.get(behavior);
    this.routers = routers;
    this.binding = binding;
  }

  public static void attachTo(
      ExternalTaskActivityBehavior behavior, Routers routers, TaskBinding binding) {
    TOPIC.set(behavior, new ExternalAddress(behavior, routers, binding));
  }

  public static ExternalAddress of(ExecutionEntity execution) {
    return of(execution.getActivity());
  }

  public static ExternalAddress of(ActivityImpl task) {
    return (ExternalAddress) TOPIC.get(task.getActivityBehavior());
  }

  /** The topic's expression if it names the choice; null if candidates may share a topic. */
  public @Nullable String ownTopic() {
    return topic instanceof ElValueProvider el && names(TaskVariables.NAMES)
        ? el.getExpression().getExpressionText()
        : null;
  }

  /** Whether the topic's expression names one of the variables. */
  private boolean names(Set<String> variables) {
    return topic instanceof ElValueProvider el
        && variables.stream()
            .anyMatch(name -> Reads.mentions(el.getExpression().getExpressionText(), name));
  }

  @Override
  public boolean isDynamic() {
    return topic.isDynamic();
  }

  @Override
  public @Nullable Object getValue(VariableScope scope) {
    Object first = topic.getValue(scope);
    if (!(first instanceof String text) || text.length() <= EngineLimits.TOPIC) {
      return first;
    }
    return Objects.requireNonNullElse(
        FaultLog.TASKS.get("give a task another candidate", () -> another((ExecutionEntity) scope)),
        first);
  }

  /** The topic of another candidate, which the task then has. */
  private @Nullable String another(ExecutionEntity execution) {
    ExternalCall stored = ExternalCall.read(execution);
    if (stored == null) {
      return null;
    }
    FaultLog.TASKS.warn(
        "use a candidate",
        "%s, task %s: the topic of %s has more than %s characters."
            .formatted(
                execution.getProcessDefinitionId(),
                Text.quote(execution.getActivityId()),
                Text.quote(stored.state().candidateId()),
                EngineLimits.TOPIC));
    Call unfit =
        routers.resume(execution, execution.getActivityId(), execution.getId(), stored.state());
    AtomicReference<@Nullable String> found = new AtomicReference<>();
    Call next =
        unfit.failover(
            routers.context(execution, stored.notes()),
            choice ->
                binding.rebind(
                    execution,
                    stored.notes(),
                    choice,
                    () -> found.set(Columns.topic(topic.getValue(execution)))));
    if (next != null) {
      unfit.abandon();
      new ExternalCall(next.state(), stored.notes(), null).write(execution);
      new WaitingCalls(routers)
          .onCommit(execution, (watch, check) -> watch.queued(check, next.choice().candidateId()));
    }
    return found.get();
  }

  /** Gives a waiting task another candidate. If that throws, nothing has changed. */
  public void move(ExternalTaskEntity task, ExpressionNotes notes, Choice next) {
    ExecutionEntity execution = task.getExecution();
    Set<String> changing = TaskBinding.changing(execution, notes);
    Columns.requireText(TaskVariables.ENDPOINT, next.endpoint());
    binding.rebind(execution, notes, next, () -> moveTopic(task, changing));
    FaultLog.TASKS.run(
        "give a task its candidate's priority",
        () -> {
          Reads reads = new Reads();
          var priorities =
              Context.getProcessEngineConfiguration().getExternalTaskPriorityProvider();
          Long priority =
              reads.watch(execution, () -> priorities.determinePriority(execution, behavior, null));
          if (priority != null && reads.include(changing, "")) {
            task.setPriority(priority);
          }
        });
    Context.getCommandContext().getExternalTaskManager().fireExternalTaskAvailableEvent();
  }

  /** A topic that does not read the choice stays, also if what it reads has changed or is gone. */
  private void moveTopic(ExternalTaskEntity task, Set<String> changing) {
    ExecutionEntity execution = task.getExecution();
    Reads reads = new Reads();
    Object value;
    try {
      value = reads.watch(execution, () -> topic.getValue(execution));
    } catch (RuntimeException e) {
      if (names(changing) || reads.include(changing, "")) {
        throw e;
      }
      return;
    }
    if (reads.include(changing, "") || reads.wereInBulk()) {
      task.setTopicName(Columns.topic(value));
    }
  }
}
