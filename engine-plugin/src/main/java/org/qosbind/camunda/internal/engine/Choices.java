package org.qosbind.camunda.internal.engine;

import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.runtime.Binder;
import org.qosbind.camunda.internal.runtime.Choice;
import org.qosbind.camunda.internal.runtime.Chooser;
import org.qosbind.camunda.internal.runtime.LoadedDefinition;

/** The one place where an execution at a bound task gets a candidate, first or repeated. */
final class Choices {
  private final Binder binder;
  private final JobRetries jobs;

  Choices(Binder binder, JobRetries jobs) {
    this.binder = binder;
    this.jobs = jobs;
  }

  /** For an instance that starts. After a fault here, its first task binds it. */
  void begin(ExecutionEntity instance) {
    Guard.run(
        "bind an instance", () -> definition(instance).begin(new InstanceVariables(instance)));
  }

  /** For a task that starts, which in a retried job may not be for the first time. */
  @Nullable Choice first(ExecutionEntity execution) {
    List<String> failed = Guard.get("read a job's failed calls", () -> jobs.failedAt(execution));
    return failed == null || failed.isEmpty()
        ? choose(execution, Chooser::choose)
        : retry(execution, failed);
  }

  @Nullable Choice retry(ExecutionEntity execution, List<String> failed) {
    return choose(execution, chooser -> chooser.retry(failed));
  }

  @Nullable Choice failover(ExecutionEntity execution, List<String> failed) {
    return choose(execution, chooser -> chooser.failover(failed));
  }

  private @Nullable Choice choose(
      ExecutionEntity execution, Function<Chooser, @Nullable Choice> how) {
    LoadedDefinition definition = definition(execution);
    String task = execution.getActivityId();
    try {
      return how.apply(definition.chooser(task, new InstanceVariables(execution)));
    } catch (ProcessEngineException e) {
      // The database failed, and a retry of the command finds the binding.
      throw e;
    } catch (RuntimeException e) {
      Guard.warn("follow an instance's binding", e.toString());
      return how.apply(definition.chooser(task));
    }
  }

  LoadedDefinition definition(ExecutionEntity execution) {
    ProcessDefinitionEntity definition = execution.getProcessDefinition();
    return binder.definition(definition.getId(), () -> Definitions.source(definition));
  }

  Clock clock() {
    return binder.clock();
  }
}
