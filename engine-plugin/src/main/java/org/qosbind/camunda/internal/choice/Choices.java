package org.qosbind.camunda.internal.choice;

import java.time.Clock;
import java.util.List;
import java.util.function.Function;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.DefinitionRegistry;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.Offers;
import org.qosbind.internal.runtime.routing.Choice;
import org.qosbind.internal.runtime.routing.Chooser;
import org.qosbind.internal.runtime.routing.Narrowing;

/** The one place where an execution at a bound task gets a candidate, first or repeated. */
public final class Choices {
  private final DefinitionRegistry binder;
  private final JobRetries jobs;
  private final Restrictions restrictions;

  public Choices(DefinitionRegistry binder, JobRetries jobs, Restrictions restrictions) {
    this.binder = binder;
    this.jobs = jobs;
    this.restrictions = restrictions;
  }

  /** For an instance that starts. After a fault here, its first task binds it. */
  public void begin(ExecutionEntity instance) {
    Guard.run(
        "bind an instance", () -> definition(instance).begin(new InstanceVariables(instance)));
    Guard.run(
        "prepare an instance's groups",
        () -> restrictions.begin(instance, definition(instance).offers()));
  }

  /** For a task that starts, which in a retried job may not be for the first time. */
  public @Nullable Choice first(ExecutionEntity execution) {
    List<String> failed = Guard.get("read a job's failed calls", () -> jobs.failedAt(execution));
    return failed == null || failed.isEmpty()
        ? choose(execution, true, Chooser::choose)
        : retry(execution, failed);
  }

  public @Nullable Choice retry(ExecutionEntity execution, List<String> failed) {
    return choose(execution, false, chooser -> chooser.retry(failed));
  }

  public @Nullable Choice failover(ExecutionEntity execution, List<String> failed) {
    try {
      return choose(execution, false, chooser -> chooser.failover(failed));
    } catch (NoEligibleCandidate e) {
      // The call fails as it would without failover.
      return null;
    }
  }

  /** Throws {@link NoEligibleCandidate} unless the task may go on with the candidate it has. */
  public void require(ExecutionEntity execution, String candidate) {
    Offers offers = definition(execution).offers();
    Narrowing to = restrictions.narrow(execution, offers, false);
    if (to != null && !to.allowed().contains(candidate)) {
      throw new NoEligibleCandidate(
          "%s: %s is not eligible, and the task could not be moved to another candidate."
              .formatted(
                  offers.conditions().place(execution.getActivityId()), Text.quote(candidate)));
    }
  }

  /** Hears that a provider has answered, while the execution is still at its task. */
  public void answered(
      ExecutionEntity execution, LoadedDefinition definition, String task, String candidate) {
    Guard.run(
        "tie a group to its candidate",
        () -> restrictions.answered(execution, definition.offers(), task, candidate));
  }

  private @Nullable Choice choose(
      ExecutionEntity execution, boolean first, Function<Chooser, @Nullable Choice> how) {
    LoadedDefinition definition = definition(execution);
    String task = execution.getActivityId();
    Narrowing to = restrictions.narrow(execution, definition.offers(), first);
    InstanceVariables instance = new InstanceVariables(execution);
    Choice choice;
    try {
      choice =
          how.apply(
              to == null
                  ? definition.chooser(task, instance)
                  : definition.chooser(task, instance, to));
    } catch (ProcessEngineException e) {
      // The database failed, and a retry of the command finds the binding.
      throw e;
    } catch (RuntimeException e) {
      Guard.warn("follow an instance's binding", e.toString());
      choice =
          how.apply(to == null ? definition.chooser(task) : definition.chooser(task, null, to));
    }
    if (choice != null) {
      definition.picked(task, choice);
    }
    return choice;
  }

  public LoadedDefinition definition(ExecutionEntity execution) {
    ProcessDefinitionEntity definition = execution.getProcessDefinition();
    return binder.definition(definition.getId(), () -> Definitions.source(definition));
  }

  public Clock clock() {
    return binder.clock();
  }
}
