package org.qosbind.camunda.internal.external;

import java.util.Objects;
import java.util.Set;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;
import org.qosbind.internal.runtime.task.Choice;

/** The current call of one external task, within one command. */
final class WorkerCall {
  final ExternalTaskEntity task;

  private final Routers routers;
  private final TaskBinding binding;
  private final ExecutionEntity execution;
  private final Set<String> inputs;
  private Call call;

  private WorkerCall(
      ExternalTaskEntity task, ExternalCall stored, Routers routers, TaskBinding binding) {
    this.task = task;
    this.routers = routers;
    this.binding = binding;
    execution = task.getExecution();
    inputs = stored.inputs();
    call = routers.of(execution).resume(task.getActivityId(), task.getId(), stored.state());
  }

  static @Nullable ExternalTaskEntity task(String externalTaskId) {
    return Context.getCommandContext()
        .getExternalTaskManager()
        .findExternalTaskById(externalTaskId);
  }

  /** Null if the task is gone, has no choice, or was migrated to one without candidates. */
  static @Nullable WorkerCall find(String externalTaskId, Routers routers, TaskBinding binding) {
    ExternalTaskEntity task = task(externalTaskId);
    ExternalCall stored = task == null ? null : ExternalCall.read(task.getExecution());
    return task != null && stored != null && TaskBinding.isBound(task.getExecution().getActivity())
        ? new WorkerCall(task, stored, routers, binding)
        : null;
  }

  Call call() {
    return call;
  }

  boolean isIn(CallState.Phase phase) {
    return call.state().phase() == phase;
  }

  /** Begins the next attempt, as a worker gets the task. */
  void start() {
    call = call.again();
    call.start();
    write(call.state());
    WorkerCharges.handingOut(task.getId(), call);
  }

  /**
   * Lets the task wait for its next attempt. If no candidate is eligible, it gets an incident and
   * stays failed, so that its next fetch picks again.
   *
   * @return whether it has a candidate
   */
  boolean retry() {
    try {
      call = call.retry(routers.context(execution), this::moveTo);
      write(call.state());
      return true;
    } catch (NoEligibleCandidateException e) {
      task.setErrorMessage(e.getMessage());
      task.setRetriesAndManageIncidents(0);
      write(call.state().in(CallState.Phase.FAILED));
      return false;
    }
  }

  private void moveTo(Choice next) {
    String endpoint = String.valueOf(execution.getVariableLocal(TaskVariables.ENDPOINT));
    binding.rebind(execution, inputs, next);
    try {
      Object topic = ExternalCall.topic(execution.getActivity()).getValue(execution);
      task.setTopicName((String) Objects.requireNonNull(topic, "no topic"));
    } catch (RuntimeException e) {
      binding.rebind(execution, inputs, new Choice(call.choice().candidateId(), endpoint));
      throw e;
    }
  }

  void write(CallState state) {
    new ExternalCall(state, inputs).write(execution);
  }
}
