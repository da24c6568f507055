package org.qosbind.camunda.internal.call;

import java.util.Set;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.jobexecutor.TimerEventJobHandler.TimerJobConfiguration;
import org.camunda.bpm.engine.impl.jobexecutor.TimerExecuteNestedActivityJobHandler;
import org.camunda.bpm.engine.impl.jobexecutor.TimerStartEventSubprocessJobHandler;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.JobEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ActivityStartBehavior;

/** Tells a time-out from other reasons to cancel a task. */
final class Timers {
  private static final Set<String> EVENTS =
      Set.of(TimerExecuteNestedActivityJobHandler.TYPE, TimerStartEventSubprocessJobHandler.TYPE);

  private Timers() {}

  /**
   * Whether this command runs an interrupting timer of the task, or of a scope or a caller around
   * it. A timer that only leads to a terminate event or an error is none.
   */
  static boolean interrupt(ExecutionEntity task) {
    JobEntity job = Context.getCommandContext().getCurrentJob();
    if (job == null
        || !EVENTS.contains(job.getJobHandlerType())
        || !(job.getJobHandlerConfiguration() instanceof TimerJobConfiguration timer)) {
      return false;
    }
    ExecutionEntity scope = task;
    while (scope != null && !scope.getId().equals(job.getExecutionId())) {
      scope = scope.getParent() != null ? scope.getParent() : scope.getSuperExecution();
    }
    ActivityImpl event =
        scope == null
            ? null
            : scope.getProcessDefinition().findActivity(timer.getTimerElementKey());
    return event != null
        && (event.getActivityStartBehavior() == ActivityStartBehavior.CANCEL_EVENT_SCOPE
            || event.getActivityStartBehavior() == ActivityStartBehavior.INTERRUPT_EVENT_SCOPE);
  }
}
