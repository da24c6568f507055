package org.qosbind.camunda.internal.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.internal.runtime.QosRuntime;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Wires the hooks and the runtime state into one engine, and finds them there again. */
public final class Installation {
  private static final Logger LOG = LoggerFactory.getLogger(Installation.class);

  private final QosBind api;
  private final QosRuntime runtime;
  private final Lifecycle lifecycle;

  private Installation(QosBind api, QosRuntime runtime, Lifecycle lifecycle) {
    this.runtime = runtime;
    this.lifecycle = lifecycle;
    this.api = api;
  }

  public static void install(ProcessEngineConfigurationImpl configuration, QosBindPlugin settings) {
    if (find(configuration).isPresent()) {
      // A second set of hooks would pick twice for each call.
      LOG.warn("qosbind is already registered with this engine; the first settings stay in force.");
      return;
    }
    QosRuntime runtime = Settings.newRuntime(settings);
    CallHooks hooks = CallHooks.install(configuration, runtime, settings);
    Installation installation =
        new Installation(
            new EngineQosBind(configuration, runtime),
            runtime,
            new Lifecycle(configuration, hooks.routers()));
    configuration.setCustomPostBPMNParseListeners(
        append(
            configuration.getCustomPostBPMNParseListeners(),
            new BindingParseListener(hooks, Settings.outcomeRules(settings))));
    configuration.setCustomPostDeployers(
        append(
            configuration.getCustomPostDeployers(),
            new PlanningDeployer(runtime.definitions, installation)));
  }

  /** What has to wait until the engine's configuration is initialised. */
  public static void complete(ProcessEngineConfigurationImpl configuration) {
    CallHooks.complete(configuration);
    find(configuration).ifPresent(installation -> installation.lifecycle.attach());
  }

  public static Installation of(ProcessEngine engine) {
    return find((ProcessEngineConfigurationImpl) engine.getProcessEngineConfiguration())
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The engine '" + engine.getName() + "' was built without QosBindPlugin."));
  }

  /** Empty if the engine was built without the plugin. */
  public static Optional<QosRuntime> runtimeOf(ProcessEngine engine) {
    return find((ProcessEngineConfigurationImpl) engine.getProcessEngineConfiguration())
        .map(installation -> installation.runtime);
  }

  /** Looks after the waiting external tasks now, and waits for that. Tests need it. */
  public void sweepTasks() {
    lifecycle.sweepTasksNow();
  }

  /** Looks for new versions of called processes now, and waits for that. Tests need it. */
  public void checkCalls() {
    lifecycle.checkCallsNow();
  }

  public QosBind api() {
    return api;
  }

  /** Plugins can hide in composites, so the deployer is the handle; no static map holds engines. */
  private static Optional<Installation> find(ProcessEngineConfigurationImpl configuration) {
    return Optional.ofNullable(configuration.getCustomPostDeployers()).orElse(List.of()).stream()
        .filter(PlanningDeployer.class::isInstance)
        .map(deployer -> ((PlanningDeployer) deployer).installation())
        .findFirst();
  }

  @SafeVarargs
  static <T> List<T> append(@Nullable List<T> list, T... elements) {
    List<T> longer = list == null ? new ArrayList<>() : new ArrayList<>(list);
    for (T element : elements) {
      longer.add(element);
    }
    return longer;
  }
}
