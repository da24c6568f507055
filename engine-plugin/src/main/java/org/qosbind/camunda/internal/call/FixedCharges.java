package org.qosbind.camunda.internal.call;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.bpmn.behavior.CallActivityBehavior;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.camunda.bpm.engine.impl.util.CallableElementUtil;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.model.annotation.FixedValues;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.runtime.budget.Bill;
import org.qosbind.internal.runtime.budget.Payer;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Charges the steps that have no candidates. A call activity is traffic for its budgets, but the
 * called process pays for itself. Only if that has no prices does the activity's own count.
 */
final class FixedCharges {
  private static final String FIXED = "qosbind.fixed";

  private FixedCharges() {}

  static void attachTo(ActivityImpl step, @Nullable FixedValues fixed, Routers routers) {
    boolean callsProcess = step.getActivityBehavior() instanceof CallActivityBehavior;
    if (fixed != null) {
      step.setProperty(FIXED, fixed);
    }
    if (fixed != null || callsProcess) {
      ToDoubleFunction<Attribute> price =
          fixed == null || callsProcess ? attribute -> 0 : fixed::of;
      onStart(step, execution -> new Bill(Payers.of(execution, routers), price).chargeAnyway());
    }
  }

  /** Only as it starts is it certain which process a call activity calls. */
  static void attachTo(ProcessDefinitionEntity called, Routers routers) {
    onStart(
        called,
        instance -> {
          ExecutionEntity caller = instance.getSuperExecution();
          if (caller != null
              && caller.getActivity().getProperty(FIXED) instanceof FixedValues fixed) {
            List<Payer> payers =
                Payers.of(caller, routers).stream().map(Payer::withoutTraffic).toList();
            new Bill(
                    payers,
                    attribute ->
                        Double.isNaN(fixed.of(attribute)) || hasPrices(called, attribute, routers)
                            ? 0
                            : fixed.of(attribute))
                .chargeAnyway();
          }
        });
  }

  private static void onStart(ScopeImpl scope, Consumer<ExecutionEntity> charge) {
    ExecutionListener listener =
        execution ->
            FaultLog.TASKS.run(
                BudgetHooks.ACTIVITY, () -> charge.accept((ExecutionEntity) execution));
    scope.addBuiltInListener(ExecutionListener.EVENTNAME_START, listener, 0);
  }

  /** Whether a step has a price, here or in a process that is called by name, to any depth. */
  private static boolean hasPrices(
      ProcessDefinitionEntity start, Attribute attribute, Routers routers) {
    Set<String> seen = new HashSet<>(Set.of(start.getId()));
    Deque<ActivityImpl> open = new ArrayDeque<>(start.getActivities());
    while (!open.isEmpty()) {
      ActivityImpl step = open.remove();
      var definition = (ProcessDefinitionEntity) step.getProcessDefinition();
      if (step.getProperty(FIXED) instanceof FixedValues fixed
          && !Double.isNaN(fixed.of(attribute))) {
        return true;
      }
      if (TaskBinding.isBound(step)
          && Payers.router(definition, routers).budgets().hasPrice(step.getId(), attribute)) {
        return true;
      }
      open.addAll(step.getActivities());
      if (step.getActivityBehavior() instanceof CallActivityBehavior call
          && CallableElementUtil.getStaticallyBoundProcessDefinition(
                  definition.getId(),
                  step.getId(),
                  call.getCallableElement(),
                  definition.getTenantId())
              instanceof ProcessDefinitionEntity called
          && seen.add(called.getId())) {
        open.addAll(called.getActivities());
      }
    }
    return false;
  }
}
