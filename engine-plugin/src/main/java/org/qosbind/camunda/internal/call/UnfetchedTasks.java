package org.qosbind.camunda.internal.call;

import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.el.ElValueProvider;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.choice.Choices;

/** Watches for a candidate's topic that no worker polls. */
final class UnfetchedTasks {
  private final Choices choices;
  private final PrivateField topic =
      PrivateField.field(ExternalTaskActivityBehavior.class, "topicNameValueProvider");

  UnfetchedTasks(Choices choices) {
    this.choices = choices;
  }

  void queued(ExecutionEntity execution, String candidateId) {
    Guard.run("watch an external task's topic", () -> watch(execution, candidateId));
  }

  private void watch(ExecutionEntity execution, String candidateId) {
    if (hasTopicPerCandidate(execution)) {
      choices
          .definition(execution)
          .queued(
              execution.getActivityId(),
              candidateId,
              execution.getId(),
              UnfetchedTasks::stillWaits);
    }
  }

  /** On a shared topic, a wait says nothing about the candidate. */
  private boolean hasTopicPerCandidate(ExecutionEntity execution) {
    if (!(topic.get(execution.getActivity().getActivityBehavior()) instanceof ElValueProvider el)) {
      return false;
    }
    String text = el.getExpression().getExpressionText();
    return text.contains(TaskVariables.ENDPOINT) || text.contains(TaskVariables.CANDIDATE);
  }

  /** Asks the database, as the task may have been fetched on another node, or rolled back. */
  private static boolean stillWaits(String executionId) {
    ExecutionEntity execution =
        Context.getCommandContext().getExecutionManager().findExecutionById(executionId);
    ExternalCall call =
        execution == null || execution.isSuspended() ? null : ExternalCall.read(execution);
    return call != null && call.number() == 0;
  }
}
