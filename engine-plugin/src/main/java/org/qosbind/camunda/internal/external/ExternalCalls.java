package org.qosbind.camunda.internal.external;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.core.variable.mapping.value.ParameterValueProvider;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.access.ListCodec;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.choice.Choices;
import org.qosbind.camunda.internal.choice.NoEligibleCandidate;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.budget.Charge;
import org.qosbind.internal.runtime.routing.Choice;

/** Observes and reroutes the calls that workers make. */
public final class ExternalCalls {
  private static final int REMEMBERED = 10_000;

  public final WorkerCharges charges = new WorkerCharges();
  private final Choices choices;
  private final TaskBinding binding;
  private final PrivateField topic =
      PrivateField.field(ExternalTaskActivityBehavior.class, "topicNameValueProvider");

  /** By external task: the last call observed here, which its variable forgets on a rollback. */
  private final Cache<String, ExternalCall> ended =
      Caffeine.newBuilder().maximumSize(REMEMBERED).executor(Runnable::run).build();

  public ExternalCalls(Choices choices, TaskBinding binding) {
    this.choices = choices;
    this.binding = binding;
  }

  public static boolean isExternal(ActivityImpl task) {
    return task.getActivityBehavior() instanceof ExternalTaskActivityBehavior;
  }

  static @Nullable ExternalTaskEntity find(String externalTaskId) {
    return Context.getCommandContext()
        .getExternalTaskManager()
        .findExternalTaskById(externalTaskId);
  }

  /** Null if the task has no choice, or was migrated to one without candidates. */
  @Nullable ExternalCall current(ExternalTaskEntity task) {
    ExternalCall stored = ExternalCall.read(task.getExecution());
    if (stored == null || !TaskBinding.isBound(task.getExecution().getActivity())) {
      return null;
    }
    ExternalCall known = ended(task.getId());
    boolean rolledBack = stored.phase() == ExternalCall.Phase.RUNNING;
    return rolledBack && known != null && known.number() == stored.number() ? known : stored;
  }

  @Nullable ExternalCall ended(String externalTaskId) {
    return ended.getIfPresent(externalTaskId);
  }

  long now() {
    return choices.clock().millis();
  }

  /** Begins a call, as a worker gets the task. */
  void start(ExternalTaskEntity task, ExternalCall call) {
    ExternalCall started = call.started(now());
    started.write(task.getExecution());
    Budgets budgets = choices.definition(task.getExecution()).budgets();
    charges.handingOut(task, budgets, started);
  }

  /** Takes down what is needed to observe a call, while its task still exists. */
  Ending ending(ExternalTaskEntity task, ExternalCall call) {
    LoadedDefinition definition = choices.definition(task.getExecution());
    String taskId = task.getActivityId();
    long elapsed = now() - call.startedAt();
    Charge own = charges.of(task.getId(), call.number());
    Charge charge =
        own != null ? own : definition.budgets().earlier(taskId, call.candidateId(), elapsed);
    // Two nodes' clocks can disagree.
    double millis = elapsed < 0 ? Double.NaN : elapsed;
    return (failed, reported) -> {
      ExternalCall over = call.in(failed ? ExternalCall.Phase.FAILED : ExternalCall.Phase.ANSWERED);
      ExternalCall before = ended.asMap().put(task.getId(), over);
      if (before == null || before.number() != call.number()) {
        Observation seen = new Observation(call.startedAt(), millis, failed, reported);
        charge.settle(reported);
        definition.observe(taskId, call.candidateId(), seen);
      }
    };
  }

  /** Observes a call, unless this node already has. */
  interface Ending {
    void observe(boolean failed, Map<String, Double> reported);
  }

  void answered(ExternalTaskEntity task, ExternalCall call) {
    ExecutionEntity execution = task.getExecution();
    choices.answered(
        execution, choices.definition(execution), task.getActivityId(), call.candidateId());
  }

  /**
   * Gives the task another candidate after a failure. After a fault, it keeps the one it has. If
   * none is eligible, it gets an incident and stays failed, so that its next fetch chooses again.
   */
  ExternalCall reroute(ExternalTaskEntity task, ExternalCall call) {
    try {
      ExternalCall moved = tryToMove(task, call);
      if (moved != null) {
        return moved;
      }
      choices.require(task.getExecution(), call.candidateId());
      return call.in(ExternalCall.Phase.WAITING);
    } catch (NoEligibleCandidate e) {
      task.setErrorMessage(e.getMessage());
      task.setRetriesAndManageIncidents(0);
      return call.in(ExternalCall.Phase.FAILED);
    }
  }

  /** Lets the task wait for the same candidate again, if that is still eligible. */
  ExternalCall repeat(ExternalTaskEntity task, ExternalCall call) {
    try {
      choices.require(task.getExecution(), call.candidateId());
      return call.in(ExternalCall.Phase.WAITING);
    } catch (NoEligibleCandidate e) {
      return reroute(task, call);
    }
  }

  private @Nullable ExternalCall tryToMove(ExternalTaskEntity task, ExternalCall call) {
    try {
      return move(task, call);
    } catch (NoEligibleCandidate e) {
      throw e;
    } catch (RuntimeException e) {
      Guard.warn("reroute an external task", e.toString());
      return null;
    }
  }

  private @Nullable ExternalCall move(ExternalTaskEntity task, ExternalCall call) {
    ExecutionEntity execution = task.getExecution();
    List<String> failed = ListCodec.append(call.failed(), call.candidateId());
    Choice next = choices.retry(execution, failed);
    if (next == null) {
      return null;
    }
    String endpoint = String.valueOf(execution.getVariableLocal(TaskVariables.ENDPOINT));
    Pick before = new Pick(new Choice(call.candidateId(), endpoint), call.inputs());
    binding.rebind(execution, before, next);
    try {
      var provider =
          (ParameterValueProvider) topic.get(execution.getActivity().getActivityBehavior());
      task.setTopicName((String) Objects.requireNonNull(provider.getValue(execution), "no topic"));
    } catch (RuntimeException e) {
      binding.rebind(execution, before, before.choice());
      throw e;
    }
    return call.movedTo(next.candidateId(), failed, now());
  }
}
