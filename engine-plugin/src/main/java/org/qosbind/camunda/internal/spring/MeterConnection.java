package org.qosbind.camunda.internal.spring;

import io.micrometer.core.instrument.MeterRegistry;
import org.camunda.bpm.engine.ProcessEngine;
import org.qosbind.camunda.internal.setup.Installation;
import org.qosbind.internal.runtime.QosRuntime;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Connects the engine and the registry once both exist, so that neither depends on the other. */
final class MeterConnection implements SmartInitializingSingleton, DisposableBean {
  private final ObjectProvider<ProcessEngine> engines;
  private final ObjectProvider<MeterRegistry> registries;
  private final int mostSeries;
  private Runnable disconnect = () -> {};

  MeterConnection(
      ObjectProvider<ProcessEngine> engines,
      ObjectProvider<MeterRegistry> registries,
      int mostSeries) {
    this.engines = engines;
    this.registries = registries;
    this.mostSeries = mostSeries;
  }

  @Override
  public void afterSingletonsInstantiated() {
    MeterRegistry registry = registries.getIfUnique();
    if (registry != null) {
      engines.ifUnique(
          engine ->
              Installation.runtimeOf(engine).ifPresent(runtime -> connect(runtime, registry)));
    }
  }

  private void connect(QosRuntime runtime, MeterRegistry registry) {
    Series series = new Series(registry, mostSeries);
    runtime.events.listen(new Meters(series, runtime.definitions));
    disconnect =
        () -> {
          runtime.events.listen(null);
          series.close();
        };
  }

  @Override
  public void destroy() {
    disconnect.run();
  }
}
