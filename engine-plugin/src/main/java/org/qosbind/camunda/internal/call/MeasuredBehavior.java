package org.qosbind.camunda.internal.call;

import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.impl.bpmn.behavior.AbstractBpmnActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.FlowNodeActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.helper.BpmnExceptionHandler;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityBehavior;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityExecution;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.internal.access.CommandNotes;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Runs a task that makes its call on the engine's thread: a delegate, an expression or a connector.
 */
public final class MeasuredBehavior extends AbstractBpmnActivityBehavior {
  private final FlowNodeActivityBehavior original;
  private final Routers routers;
  private final TaskBinding binding;
  private final boolean failover;
  private final boolean bracketed;

  public MeasuredBehavior(
      FlowNodeActivityBehavior original, Routers routers, TaskBinding binding, boolean failover) {
    this.original = original;
    this.routers = routers;
    this.binding = binding;
    this.failover = failover;
    this.bracketed =
        Boolean.TRUE.equals(
            FaultLog.TASKS.get(
                "find a task's call", () -> CallInterception.bracket(original, failover)));
  }

  static ActivityBehavior unwrap(ActivityBehavior behavior) {
    return behavior instanceof MeasuredBehavior measured ? measured.original : behavior;
  }

  @Override
  public void execute(ActivityExecution execution) throws Exception {
    Pick pick = CommandNotes.current().picks.remove(execution.getActivityInstanceId());
    if (pick == null) {
      original.execute(execution);
      return;
    }
    ExecutionEntity task = (ExecutionEntity) execution;
    ConnectorInputs connectorInputs = new ConnectorInputs(task, pick.notes());
    for (Call call = pick.call(); call != null; ) {
      call = new Visit(task, call, pick.notes()).run(connectorInputs);
    }
  }

  @Override
  public void doLeave(ActivityExecution execution) {
    Attempt.leaving(execution);
    original.doLeave(execution);
  }

  @Override
  public void signal(ActivityExecution execution, String name, Object data) throws Exception {
    original.signal(execution, name, data);
  }

  /** One run of the original behaviour, for one call. */
  private final class Visit {
    private final ExecutionEntity execution;
    private final Call call;
    private final ExpressionNotes notes;
    private @Nullable Call next;

    Visit(ExecutionEntity execution, Call call, ExpressionNotes notes) {
      this.execution = execution;
      this.call = call;
      this.notes = notes;
    }

    /** Returns the call to fail over to, if there is one. */
    @Nullable Call run(ConnectorInputs connectorInputs) throws Exception {
      String refusal = call.paidBy(Payers.of(execution, routers)).charge();
      if (refusal != null) {
        call.abandon();
        BpmnExceptionHandler.propagateBpmnError(
            new BpmnError(BudgetState.ERROR_CODE, refusal), execution);
        return null;
      }
      Attempt attempt =
          Attempt.open(execution, call, routers, connectorInputs, failover ? this::failOver : null);
      try {
        if (bracketed) {
          original.execute(execution);
        } else {
          attempt.run(this::executeWhole, true);
        }
        return null;
      } catch (Attempt.FailOver e) {
        return next;
      } finally {
        attempt.close();
      }
    }

    private @Nullable Object executeWhole() throws Exception {
      original.execute(execution);
      return null;
    }

    private boolean failOver() {
      if (!Transactions.isDoomed()) {
        next =
            call.failover(
                routers.context(execution), choice -> binding.rebind(execution, notes, choice));
      }
      // A condition or an input can doom it too.
      if (next != null && Transactions.isDoomed()) {
        next.abandon();
        next = null;
      }
      return next != null;
    }
  }
}
