package org.qosbind.camunda.internal.engine;

import java.time.Clock;
import java.util.List;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.runtime.Binder;
import org.qosbind.camunda.internal.runtime.Choice;
import org.qosbind.camunda.internal.runtime.LoadedDefinition;

/** The one place where an execution at a bound task gets a candidate, first or repeated. */
final class Choices {
  private final Binder binder;
  private final JobRetries jobs;

  Choices(Binder binder, JobRetries jobs) {
    this.binder = binder;
    this.jobs = jobs;
  }

  /** For a task that starts, which in a retried job may not be for the first time. */
  @Nullable Choice first(ExecutionEntity execution) {
    List<String> failed = Guard.get("read a job's failed calls", () -> jobs.failedAt(execution));
    return failed == null || failed.isEmpty()
        ? definition(execution).choose(execution.getActivityId())
        : retry(execution, failed);
  }

  @Nullable Choice retry(ExecutionEntity execution, List<String> failed) {
    return definition(execution).retry(execution.getActivityId(), failed);
  }

  @Nullable Choice failover(ExecutionEntity execution, List<String> failed) {
    return definition(execution).failover(execution.getActivityId(), failed);
  }

  LoadedDefinition definition(ExecutionEntity execution) {
    ProcessDefinitionEntity definition = execution.getProcessDefinition();
    return binder.definition(definition.getId(), () -> Definitions.source(definition));
  }

  Clock clock() {
    return binder.clock();
  }
}
