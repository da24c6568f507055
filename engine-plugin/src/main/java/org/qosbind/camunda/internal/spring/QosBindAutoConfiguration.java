package org.qosbind.camunda.internal.spring;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import org.camunda.bpm.engine.ProcessEngine;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.internal.setup.Installation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.AbstractLazyCreationTargetSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.autoconfigure.health.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.actuate.health.HealthIndicator;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

/** Declares the plugin, which the engine's starter then registers, and the API. */
@AutoConfiguration
@ConditionalOnClass(ProcessEngine.class)
@ConditionalOnProperty(name = "qosbind.enabled", matchIfMissing = true)
@EnableConfigurationProperties
public class QosBindAutoConfiguration {

  @Bean
  @ConditionalOnMissingBean
  @ConfigurationProperties("qosbind")
  QosBindPlugin qosBindPlugin(Environment environment) {
    QosBindPlugin plugin = new QosBindPlugin();
    // Boot would silently leave out a YAML list, since these settings are texts.
    Binder binder = Binder.get(environment);
    binder
        .bind("qosbind.fails-on", String[].class)
        .ifBound(all -> plugin.setFailsOn(String.join(", ", all)));
    binder
        .bind("qosbind.rejects-on", String[].class)
        .ifBound(all -> plugin.setRejectsOn(String.join(", ", all)));
    return plugin;
  }

  /** Looks for the engine at its first use, so that beans which the engine needs can inject it. */
  @Bean
  @ConditionalOnMissingBean
  QosBind qosBind(ObjectProvider<ProcessEngine> engine) {
    return ProxyFactory.getProxy(
        QosBind.class,
        new AbstractLazyCreationTargetSource() {
          @Override
          protected Object createObject() {
            return QosBind.of(engine.getObject());
          }
        });
  }

  @ConditionalOnClass(MeterRegistry.class)
  static class WithMicrometer {
    @Bean
    MeterConnection qosBindMeters(
        ObjectProvider<ProcessEngine> engine,
        ObjectProvider<MeterRegistry> registry,
        Environment environment) {
      int most =
          Binder.get(environment)
              .bind("qosbind.metrics.max-series", Integer.class)
              .orElse(Series.DEFAULT_MOST);
      if (most < 0) {
        throw new IllegalArgumentException(
            "qosbind.metrics.max-series: must be at least 0, but is " + most + ".");
      }
      return new MeterConnection(engine, registry, most);
    }
  }

  @ConditionalOnClass({HealthIndicator.class, ConditionalOnEnabledHealthIndicator.class})
  static class WithActuator {
    /** Actuator takes the name that it shows from the bean's. */
    @Bean
    @ConditionalOnEnabledHealthIndicator("qosbind")
    @ConditionalOnMissingBean(name = "qosbindHealthIndicator")
    HealthIndicator qosbindHealthIndicator(ObjectProvider<ProcessEngine> engine) {
      return new HealthDetails(
          () -> Optional.ofNullable(engine.getIfUnique()).flatMap(Installation::runtimeOf));
    }
  }
}
