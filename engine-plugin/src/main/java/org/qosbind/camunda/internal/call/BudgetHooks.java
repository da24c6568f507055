package org.qosbind.camunda.internal.call;

import java.util.Objects;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.bpmn.helper.BpmnExceptionHandler;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Guard;
import org.qosbind.camunda.internal.choice.Choices;
import org.qosbind.camunda.internal.external.ExternalCalls;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.budget.Charge;

/** Where the steps of a process with a budget meet it on the engine's thread. */
public final class BudgetHooks {
  static final String ACTIVITY = "charge a budget";

  private BudgetHooks() {}

  /** Charges steps with fixed values, and stops external tasks that no worker would be given. */
  public static void attachBelow(ScopeImpl scope, Choices choices) {
    for (ActivityImpl step : scope.getActivities()) {
      if (!TaskBinding.isBound(step)) {
        ExecutionListener charge =
            execution ->
                Guard.run(ACTIVITY, () -> budgets(choices, execution).chargeFixed(step.getId()));
        step.addBuiltInListener(ExecutionListener.EVENTNAME_START, charge, 0);
      } else if (ExternalCalls.isExternal(step)) {
        ExecutionListener check = execution -> check(choices, (ExecutionEntity) execution);
        step.addBuiltInListener(ExecutionListener.EVENTNAME_START, check);
      }
      attachBelow(step, choices);
    }
  }

  private static Budgets budgets(Choices choices, Object execution) {
    return choices.definition((ExecutionEntity) execution).budgets();
  }

  private static void check(Choices choices, ExecutionEntity execution) {
    String refusal =
        Guard.get(
            ACTIVITY,
            () -> {
              ExternalCall call = ExternalCall.read(execution);
              return call == null
                  ? null
                  : budgets(choices, execution)
                      .refusal(execution.getActivityId(), call.candidateId());
            });
    if (refusal != null) {
      throw new BpmnError(BudgetState.ERROR_CODE, refusal);
    }
  }

  /** After a fault of ours, the call goes out uncharged. */
  public static Charge charge(Budgets budgets, String task, String candidate) {
    return budgets.isEmpty()
        ? Charge.NONE
        : Objects.requireNonNullElse(
            Guard.get(ACTIVITY, () -> budgets.charge(task, candidate)), Charge.NONE);
  }

  /** Ends the task with the BPMN error, in place of its call. */
  static void refuse(ExecutionEntity execution, String refusal) throws Exception {
    BpmnExceptionHandler.propagateBpmnError(
        new BpmnError(BudgetState.ERROR_CODE, refusal), execution);
  }
}
