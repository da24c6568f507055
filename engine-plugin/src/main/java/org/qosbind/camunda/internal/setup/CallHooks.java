package org.qosbind.camunda.internal.setup;

import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.impl.bpmn.behavior.FlowNodeActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.parser.BpmnParseListener;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.interceptor.DelegateInterceptor;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.call.CallInterception;
import org.qosbind.camunda.internal.call.MeasuredBehavior;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.call.UnwrappingValidator;
import org.qosbind.camunda.internal.choice.Choices;
import org.qosbind.camunda.internal.choice.GroupPins;
import org.qosbind.camunda.internal.choice.JobRetries;
import org.qosbind.camunda.internal.choice.Restrictions;
import org.qosbind.camunda.internal.external.ExternalCalls;
import org.qosbind.camunda.internal.external.WorkerFetches;
import org.qosbind.camunda.internal.external.WorkerReports;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.runtime.DefinitionRegistry;

/** The hooks that bind, measure and repeat the calls of one engine. */
public record CallHooks(Choices choices, TaskBinding binding, JobRetries jobs) {

  /** Before the engine is initialised. Returns the listener that hooks into definitions. */
  static BpmnParseListener install(
      ProcessEngineConfigurationImpl configuration,
      DefinitionRegistry binder,
      boolean recordChoices) {
    JobRetries jobs = new JobRetries();
    GroupPins pins = new GroupPins();
    Choices choices = new Choices(binder, jobs, new Restrictions(pins));
    CallHooks hooks = new CallHooks(choices, new TaskBinding(choices, recordChoices), jobs);
    ExternalCalls external = new ExternalCalls(choices, hooks.binding());
    WorkerReports reports = new WorkerReports(external);
    configuration.setCustomPreCommandInterceptorsTxRequired(
        with(
            configuration.getCustomPreCommandInterceptorsTxRequired(),
            pins,
            reports.afterRollback(),
            external.charges));
    configuration.setCustomPostCommandInterceptorsTxRequired(
        with(
            configuration.getCustomPostCommandInterceptorsTxRequired(),
            jobs,
            reports,
            new WorkerFetches(external)));
    return new BindingParseListener(hooks);
  }

  /** After the engine is initialised, so that these wrap what other plugins have set. */
  static void complete(ProcessEngineConfigurationImpl configuration) {
    DelegateInterceptor delegates = configuration.getDelegateInterceptor();
    if (!(delegates instanceof CallInterception.Delegates)) {
      configuration.setDelegateInterceptor(new CallInterception.Delegates(delegates));
    }
    UnwrappingValidator.replaceIn(configuration);
  }

  void attachTo(ActivityImpl task, TaskAnnotations notes) {
    binding.attachTo(task);
    // The engine recognises an external task by its behaviour's exact class.
    if (!ExternalCalls.isExternal(task)
        && task.getActivityBehavior() instanceof FlowNodeActivityBehavior behavior) {
      task.setActivityBehavior(new MeasuredBehavior(behavior, this, notes.failsOver()));
    }
  }

  private static List<CommandInterceptor> with(
      @Nullable List<CommandInterceptor> others, CommandInterceptor... ours) {
    List<CommandInterceptor> all = others == null ? new ArrayList<>() : new ArrayList<>(others);
    all.addAll(List.of(ours));
    return all;
  }
}
