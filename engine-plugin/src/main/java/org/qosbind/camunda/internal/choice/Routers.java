package org.qosbind.camunda.internal.choice;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.routing.CallState;
import org.qosbind.internal.runtime.routing.DoomedTransactionException;
import org.qosbind.internal.runtime.routing.NoEligibleCandidateException;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/** Leads from an execution to its definition's router, and to its calls. */
public record Routers(QosRuntime runtime, JobRetries jobs, GroupPins pins) {
  /** That of the execution's own definition, which is loaded if need be. */
  public Router of(ExecutionEntity execution) {
    ProcessDefinitionEntity definition = execution.getProcessDefinition();
    return runtime
        .definitions
        .get(definition.getId(), () -> Definitions.source(definition))
        .router();
  }

  /** Null for an instance that has no bound task, and that no caller steers. */
  public @Nullable PolicyScope findScope(ExecutionEntity execution) {
    return PolicyScopes.of(execution.getProcessInstance(), this);
  }

  /** For an execution of a process with bound tasks. */
  public PolicyScope scope(ExecutionEntity execution) {
    return Objects.requireNonNull(findScope(execution));
  }

  /** The call of the execution's task that began in an earlier transaction. */
  public Call resume(ExecutionEntity execution, String task, String id, CallState stored) {
    PolicyScope scope = scope(execution);
    return scope.router().resume(scope.prefix() + task, id, stored);
  }

  public CallContext context(ExecutionEntity execution) {
    return new ExecutionContext(execution, scope(execution), execution.getActivityId(), pins, null);
  }

  /** The same, where an external task's conditions keep their first results in the notes. */
  public CallContext context(ExecutionEntity execution, ExpressionNotes notes) {
    return new ExecutionContext(
        execution,
        scope(execution),
        execution.getActivityId(),
        pins,
        ExternalCall.isExternal(execution.getActivity()) ? notes : null);
  }

  public void begin(ExecutionEntity instance) {
    try {
      PolicyScope scope = scope(instance);
      if (scope.isSteered()) {
        scope.router().beginPart(context(instance), scope.prefix());
      } else {
        scope.router().begin(context(instance));
      }
    } catch (DoomedTransactionException e) {
      throw new TaskRefused(instance, e);
    } catch (RuntimeException e) {
      FaultLog.TASKS.warn("bind an instance", e);
    }
  }

  private List<String> failedEarlier(ExecutionEntity execution) {
    List<String> inJob = jobs.failedAt(execution);
    return Stream.concat(
            LoopRetries.at(execution).earlier().stream().filter(id -> !inJob.contains(id)),
            inJob.stream())
        .toList();
  }

  /** For a task that starts, which in a retried job or a loop may not be for the first time. */
  public @Nullable Pick pick(ExecutionEntity execution) {
    List<String> failed =
        FaultLog.TASKS.get("read a task's failed calls", () -> failedEarlier(execution));
    ExpressionNotes notes = new ExpressionNotes();
    try {
      Call call = call(execution, notes, failed == null ? List.of() : failed);
      return call == null ? null : new Pick(call, notes);
    } catch (NoEligibleCandidateException e) {
      throw new TaskRefused(e);
    } catch (DoomedTransactionException e) {
      throw new TaskRefused(execution, e);
    }
  }

  /** A pick from a policy that has just stopped covering the instance's version is made again. */
  private @Nullable Call call(
      ExecutionEntity execution, ExpressionNotes notes, List<String> failed) {
    PolicyScope scope = scope(execution);
    Call call = scope.router().call(scope.task(execution), context(execution, notes), failed);
    if (scope.isCurrent(execution)) {
      return call;
    }
    if (call != null) {
      call.abandon();
    }
    return call(execution, notes, failed);
  }
}
