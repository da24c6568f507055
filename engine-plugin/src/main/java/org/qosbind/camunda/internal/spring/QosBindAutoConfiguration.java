package org.qosbind.camunda.internal.spring;

import org.camunda.bpm.engine.ProcessEngine;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.AbstractLazyCreationTargetSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;

/** Declares the plugin, which the engine's starter then registers, and the API. */
@AutoConfiguration
@ConditionalOnClass(ProcessEngine.class)
@ConditionalOnProperty(name = "qosbind.enabled", matchIfMissing = true)
@EnableConfigurationProperties
public class QosBindAutoConfiguration {

  @Bean
  @ConditionalOnMissingBean
  @ConfigurationProperties("qosbind")
  QosBindPlugin qosBindPlugin() {
    return new QosBindPlugin();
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
}
