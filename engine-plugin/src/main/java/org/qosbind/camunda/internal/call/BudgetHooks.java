package org.qosbind.camunda.internal.call;

import java.util.Map;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.choice.PolicyScope;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.model.annotation.FixedValues;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/** Where steps meet budgets on the engine's thread: their process's, and those of its callers. */
public final class BudgetHooks {
  static final String ACTIVITY = "charge a budget";

  private BudgetHooks() {}

  /**
   * Charges steps with fixed values, and stops external tasks that no worker would be given. It is
   * for every process, since any may be called by one with a budget.
   *
   * @param fixed by step
   * @param budgeted whether the process may have a budget of its own
   */
  public static void attachTo(
      ProcessDefinitionEntity definition,
      Map<String, FixedValues> fixed,
      boolean budgeted,
      Routers routers) {
    if (budgeted) {
      Payers.markBudgeted(definition);
    }
    FixedCharges.attachTo(definition, routers);
    attachBelow(definition, fixed, routers);
  }

  private static void attachBelow(
      ScopeImpl scope, Map<String, FixedValues> fixed, Routers routers) {
    for (ActivityImpl step : scope.getActivities()) {
      if (!TaskBinding.isBound(step)) {
        FixedCharges.attachTo(step, fixed.get(step.getId()), routers);
      } else if (ExternalCall.isExternal(step)) {
        ExecutionListener check = execution -> check(routers, (ExecutionEntity) execution);
        step.addBuiltInListener(ExecutionListener.EVENTNAME_START, check);
      }
      attachBelow(step, fixed, routers);
    }
  }

  private static void check(Routers routers, ExecutionEntity execution) {
    String refusal =
        FaultLog.TASKS.get(
            ACTIVITY,
            () -> {
              PolicyScope scope = routers.scope(execution);
              Router router = scope.router();
              ExternalCall call =
                  router.tuning.refuseOverBudget() ? ExternalCall.read(execution) : null;
              return call == null
                  ? null
                  : router
                      .bill(
                          scope.task(execution),
                          call.state().candidateId(),
                          Payers.of(execution, routers))
                      .refusal();
            });
    if (refusal != null) {
      throw new BpmnError(BudgetState.ERROR_CODE, refusal);
    }
  }
}
