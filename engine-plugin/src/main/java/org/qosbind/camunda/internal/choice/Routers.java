package org.qosbind.camunda.internal.choice;

import java.util.List;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/** Leads from an execution to its definition's router, and to its calls. */
public record Routers(QosRuntime runtime, JobRetries jobs, GroupPins pins) {
  /** Loads the definition if need be. */
  public Router of(ExecutionEntity execution) {
    ProcessDefinitionEntity definition = execution.getProcessDefinition();
    return runtime
        .definitions
        .get(definition.getId(), () -> Definitions.source(definition))
        .router();
  }

  public CallContext context(ExecutionEntity execution) {
    return new ExecutionContext(execution, pins);
  }

  public void begin(ExecutionEntity instance) {
    FaultLog.TASKS.run("bind an instance", () -> of(instance).begin(context(instance)));
  }

  /** For a task that starts, which in a retried job may not be for the first time. */
  public @Nullable Call call(ExecutionEntity execution) {
    List<String> failed =
        FaultLog.TASKS.get("read a job's failed calls", () -> jobs.failedAt(execution));
    try {
      return of(execution)
          .call(execution.getActivityId(), context(execution), failed == null ? List.of() : failed);
    } catch (NoEligibleCandidateException e) {
      throw new NoEligibleCandidate(e);
    }
  }
}
