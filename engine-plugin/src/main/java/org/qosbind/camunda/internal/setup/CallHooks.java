package org.qosbind.camunda.internal.setup;

import org.camunda.bpm.engine.impl.bpmn.behavior.ExternalTaskActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.FlowNodeActivityBehavior;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.interceptor.DelegateInterceptor;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.internal.access.ConditionalEvents;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.HistoryFilter;
import org.qosbind.camunda.internal.access.OutgoingCommands;
import org.qosbind.camunda.internal.access.OutgoingMappings;
import org.qosbind.camunda.internal.call.CallInterception;
import org.qosbind.camunda.internal.call.ExternalAddress;
import org.qosbind.camunda.internal.call.MeasuredBehavior;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.call.UnwrappingValidator;
import org.qosbind.camunda.internal.call.WorkerEvidence;
import org.qosbind.camunda.internal.choice.GroupPins;
import org.qosbind.camunda.internal.choice.JobRetries;
import org.qosbind.camunda.internal.choice.LoopRetries;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.external.WorkerBatches;
import org.qosbind.camunda.internal.external.WorkerCharges;
import org.qosbind.camunda.internal.external.WorkerFetches;
import org.qosbind.camunda.internal.external.WorkerReports;
import org.qosbind.camunda.internal.external.WorkerRetries;
import org.qosbind.camunda.internal.meter.JobMetering;
import org.qosbind.camunda.internal.meter.MeterHooks;
import org.qosbind.camunda.internal.meter.Metering;
import org.qosbind.camunda.internal.meter.ReturnedVariables;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.runtime.QosRuntime;

/** The hooks that bind, measure and repeat the calls of one engine. */
public record CallHooks(Routers routers, TaskBinding binding, MeterHooks meters) {

  /** Before the engine is initialised. */
  static CallHooks install(
      ProcessEngineConfigurationImpl configuration, QosRuntime runtime, QosBindPlugin settings) {
    JobRetries jobs = new JobRetries();
    GroupPins pins = new GroupPins();
    Routers routers = new Routers(runtime, jobs, pins);
    TaskBinding binding = new TaskBinding(routers, settings.isRecordChoices());
    WorkerReports reports = new WorkerReports(routers);
    Metering metering = new Metering(routers);
    JobMetering jobMetering = new JobMetering(metering);
    configuration.setCustomPreCommandInterceptorsTxRequired(
        Installation.append(
            configuration.getCustomPreCommandInterceptorsTxRequired(),
            new ReturnedVariables(),
            pins,
            new WorkerBatches(runtime.workers),
            reports.afterRollback(),
            new WorkerCharges(),
            new WorkerRetries(routers),
            new OutgoingCommands()));
    configuration.setCustomPostCommandInterceptorsTxRequired(
        Installation.append(
            configuration.getCustomPostCommandInterceptorsTxRequired(),
            jobs,
            reports,
            new WorkerFetches(routers),
            jobMetering));
    return new CallHooks(routers, binding, new MeterHooks(metering, jobMetering));
  }

  /** After the engine is initialised, so that these wrap what other plugins have set. */
  static void complete(ProcessEngineConfigurationImpl configuration) {
    DelegateInterceptor delegates = configuration.getDelegateInterceptor();
    if (!(delegates instanceof CallInterception.Delegates)) {
      configuration.setDelegateInterceptor(
          new CallInterception.Delegates(new OutgoingMappings.Delegates(delegates)));
      configuration.setHistoryEventHandler(
          new HistoryFilter(configuration.getHistoryEventHandler()));
      ConditionalEvents.filter(configuration);
    }
    UnwrappingValidator.replaceIn(configuration);
  }

  void attachTo(ActivityImpl task, TaskAnnotations notes) {
    binding.attachTo(task, notes.failsOver() || ExternalCall.isExternal(task));
    LoopRetries.attachTo(task);
    // The engine recognises an external task by its behaviour's exact class.
    if (task.getActivityBehavior() instanceof ExternalTaskActivityBehavior external) {
      ExternalAddress.attachTo(external, routers, binding);
      WorkerEvidence.attachTo(task);
    } else if (task.getActivityBehavior() instanceof FlowNodeActivityBehavior behavior) {

      task.setActivityBehavior(new MeasuredBehavior(behavior, routers, binding, notes.failsOver()));
    }
  }
}
