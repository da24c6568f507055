package org.qosbind.camunda.internal.meter;

import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.meter.MeteredInstance.Until;
import org.qosbind.internal.runtime.meter.Attempted;
import org.qosbind.internal.runtime.routing.Call;
import org.qosbind.internal.runtime.support.FaultLog;

/** Tells an instance's meter what happens to it. No method throws. */
public record Metering(Routers routers) {
  private static final String ACTIVITY = CommandMeters.ACTIVITY;

  /** Null for an instance that is not measured. */
  private @Nullable MeteredInstance of(ExecutionEntity execution, Until until) {
    if (!routers.runtime().measures()
        || !MeterHooks.isHooked(execution.getProcessDefinition())
        || !(Definitions.isBound(execution.getProcessDefinition())
            || MeteredInstance.isCalled(execution.getProcessInstance()))) {
      return null;
    }
    Map<String, MeteredInstance> instances = CommandMeters.current().instances;
    MeteredInstance known = instances.get(execution.getProcessInstanceId());
    if (known == null) {
      known = open(execution, until);
      instances.put(execution.getProcessInstanceId(), known);
      known.hideNotes();
    }
    return known;
  }

  private MeteredInstance open(ExecutionEntity execution, Until until) {

    return new MeteredInstance(
        routers.findScope(execution), execution, until, routers.runtime().clock());
  }

  void tell(ExecutionEntity execution, Until until, Consumer<MeteredInstance> news) {
    FaultLog.TASKS.run(ACTIVITY, () -> Optional.ofNullable(of(execution, until)).ifPresent(news));
  }

  /** An instance is measured for its own goals, or for those of a process that calls it. */
  public void begin(ExecutionEntity instance) {
    FaultLog.TASKS.run(
        ACTIVITY,
        () -> {
          MeteredInstance caller =
              MeteredInstance.isCalled(instance)
                  ? of(instance.getSuperExecution(), Until.UNKNOWN)
                  : null;
          boolean forCaller = caller != null && caller.meter.isWhole();
          MeteredInstance own =
              forCaller || Definitions.isBound(instance.getProcessDefinition())
                  ? of(instance, Until.WORKED)
                  : null;
          if (own != null && (forCaller || own.meter.hasGoals())) {
            own.caller = caller;
            own.meter.begin();
          }
        });
  }

  void end(ExecutionEntity instance) {
    tell(
        instance,
        Until.UNKNOWN,
        own -> {
          own.end();
          ExecutionEntity call = own.meter.isWhole() ? instance.getSuperExecution() : null;
          if (call != null) {
            tell(
                call,
                Until.UNKNOWN,
                caller -> caller.meter.steps.returned(call.getActivityId(), own.meter.steps));
          }
        });
  }

  /** A bound task starts. */
  public void entered(ExecutionEntity task) {
    tell(
        task,
        Until.UNKNOWN,
        own ->
            own.meter.steps.entered(
                task.getActivityId(), ExternalCall.isExternal(task.getActivity())));
  }

  /** A bound task goes on with work that began in an earlier transaction, or this one. */
  public void resumed(ExecutionEntity task) {
    tell(task, Until.WORKED, own -> {});
  }

  /** A bound task ends. */
  public void left(ExecutionEntity task) {
    ActivityImpl activity = task.getActivity();
    tell(
        task,
        Until.WORKED,
        own -> {
          if (ExternalCall.isExternal(activity)) {
            own.meter.steps.leftWorker(activity.getId(), MeterHooks.isCopied(activity));
          }
        });
  }

  /** A call has its verdict. The execution may have left its task by now. */
  public void attempted(
      ExecutionEntity execution, Call call, Map<String, Double> reported, int failedInLoop) {
    tell(
        execution,
        Until.WORKED,
        own ->
            Optional.ofNullable(call.attempted(reported, failedInLoop))
                .ifPresent(own.meter::attempted));
  }

  /**
   * A fetch has found a call overdue. The fetch holds other instances' tasks and may lose this one,
   * so it stores nothing of that.
   */
  public void overdue(ExecutionEntity task, Call call, BooleanSupplier won) {
    Attempted attempt =
        routers.runtime().measures()
            ? FaultLog.TASKS.get(ACTIVITY, () -> call.attempted(Map.of(), 0))
            : null;
    MeteredInstance own =
        attempt == null ? null : FaultLog.TASKS.get(ACTIVITY, () -> open(task, Until.WORKED));
    if (attempt == null || own == null) {
      return;
    }

    Runnable committed =
        () -> {
          if (won.getAsBoolean()) {
            own.meter.attempted(attempt);
            own.leaveUnsaved(own.meter.shown());
          }
        };
    Transactions.on(TransactionState.COMMITTED, () -> FaultLog.TASKS.run(ACTIVITY, committed));
  }
}
