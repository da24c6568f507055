package org.qosbind.camunda.internal.call;

import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.support.FaultLog;

/** Where the steps of a process with a budget meet it on the engine's thread. */
public final class BudgetHooks {
  private static final String ACTIVITY = "charge a budget";

  private BudgetHooks() {}

  /** Charges steps with fixed values, and stops external tasks that no worker would be given. */
  public static void attachBelow(ScopeImpl scope, Routers routers) {
    for (ActivityImpl step : scope.getActivities()) {
      if (!TaskBinding.isBound(step)) {
        ExecutionListener charge =
            execution ->
                FaultLog.TASKS.run(
                    ACTIVITY,
                    () -> routers.of((ExecutionEntity) execution).chargeFixed(step.getId()));
        step.addBuiltInListener(ExecutionListener.EVENTNAME_START, charge, 0);
      } else if (ExternalCall.isExternal(step)) {
        ExecutionListener check = execution -> check(routers, (ExecutionEntity) execution);
        step.addBuiltInListener(ExecutionListener.EVENTNAME_START, check);
      }
      attachBelow(step, routers);
    }
  }

  private static void check(Routers routers, ExecutionEntity execution) {
    String refusal =
        FaultLog.TASKS.get(
            ACTIVITY,
            () -> {
              ExternalCall call = ExternalCall.read(execution);
              return call == null
                  ? null
                  : routers
                      .of(execution)
                      .budgets()
                      .refusal(execution.getActivityId(), call.state().candidateId());
            });
    if (refusal != null) {
      throw new BpmnError(BudgetState.ERROR_CODE, refusal);
    }
  }
}
