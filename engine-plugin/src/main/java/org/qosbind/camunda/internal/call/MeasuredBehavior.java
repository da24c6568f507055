package org.qosbind.camunda.internal.call;

import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.impl.bpmn.behavior.AbstractBpmnActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.FlowNodeActivityBehavior;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityBehavior;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityExecution;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.CommandNotes;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.access.Pick;
import org.qosbind.camunda.internal.setup.CallHooks;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.budget.Charge;
import org.qosbind.internal.runtime.routing.Choice;

/** Runs a task that makes its call on the engine's thread, observes the call, and fails over. */
public final class MeasuredBehavior extends AbstractBpmnActivityBehavior {
  private final FlowNodeActivityBehavior original;
  private final CallHooks hooks;
  private final boolean failover;
  private final boolean bracketed;

  public MeasuredBehavior(FlowNodeActivityBehavior original, CallHooks hooks, boolean failover) {
    this.original = original;
    this.hooks = hooks;
    this.failover = failover;
    this.bracketed =
        Boolean.TRUE.equals(
            Guard.get("find a task's call", () -> CallInterception.bracket(original)));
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
    Visit visit = new Visit((ExecutionEntity) execution, pick);
    boolean done = false;
    while (!done) {
      done = visit.attempt();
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

  /** One execution of the task, with all its attempts. */
  private final class Visit {
    private final ExecutionEntity execution;
    private final String taskId;
    private final LoadedDefinition definition;
    private final List<String> failed = new ArrayList<>();
    private Pick pick;

    Visit(ExecutionEntity execution, Pick pick) {
      this.execution = execution;
      this.taskId = execution.getActivityId();
      this.definition = hooks.choices().definition(execution);
      this.pick = pick;
    }

    /** Returns false if another attempt is due. */
    boolean attempt() throws Exception {
      String candidate = pick.choice().candidateId();
      Charge charge = BudgetHooks.charge(definition.budgets(), taskId, candidate);
      String refusal = charge.refusal();
      if (refusal != null) {
        long now = hooks.choices().clock().millis();
        Guard.run(BudgetHooks.ACTIVITY, () -> definition.takeBack(taskId, candidate, now));
        BudgetHooks.refuse(execution, refusal);
        return true;
      }
      Attempt attempt = Attempt.open(execution, hooks.choices().clock(), this::prepareNext);
      attempt.onAnswer(() -> hooks.choices().answered(execution, definition, taskId, candidate));
      try {
        if (bracketed) {
          original.execute(execution);
        } else {
          attempt.call(this::executeWhole, true);
        }
        return true;
      } catch (Attempt.FailOver e) {
        return false;
      } finally {
        Observation seen = attempt.close();
        if (seen != null) {
          charge.settle(seen.reported());
          Guard.run("observe a call", () -> definition.observe(taskId, candidate, seen));
        } else {
          charge.refund();
          // Nobody was called, perhaps as the endpoint names no bean. A retry should try another.
          avoidInRetry();
        }
      }
    }

    private @Nullable Object executeWhole() throws Exception {
      original.execute(execution);
      return null;
    }

    private void avoidInRetry() {
      String candidate = pick.choice().candidateId();
      Guard.run("note a job's failed calls", () -> hooks.jobs().failed(execution, candidate));
    }

    private boolean prepareNext() {
      failed.add(pick.choice().candidateId());
      avoidInRetry();
      return failover && Boolean.TRUE.equals(Guard.get("fail over", this::switchCandidate));
    }

    private boolean switchCandidate() {
      // Where the failure has doomed the transaction, another call could only be rolled back.
      if (!Context.getCommandContext().getTransactionContext().isTransactionActive()) {
        return false;
      }
      Choice next = hooks.choices().failover(execution, List.copyOf(failed));
      if (next == null) {
        return false;
      }
      pick = hooks.binding().rebind(execution, pick, next);
      return true;
    }
  }
}
