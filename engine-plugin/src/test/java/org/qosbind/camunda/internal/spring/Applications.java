package org.qosbind.camunda.internal.spring;

import java.util.UUID;
import javax.sql.DataSource;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.repository.ProcessDefinition;
import org.camunda.bpm.spring.boot.starter.CamundaBpmAutoConfiguration;
import org.qosbind.camunda.testkit.SharedMappings;
import org.qosbind.internal.runtime.testkit.Model;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.ClassUtils;

/** Spring Boot contexts with the auto-configurations that our jar lists. */
final class Applications {
  private Applications() {}

  static ApplicationContextRunner withoutEngine() {
    Class<?>[] ours =
        ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
            .filter(name -> name.startsWith("org.qosbind."))
            .map(name -> ClassUtils.resolveClassName(name, null))
            .toArray(Class<?>[]::new);
    return new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(ours));
  }

  static ApplicationContextRunner withEngine() {
    String name = "boot" + UUID.randomUUID().toString().replace("-", "");
    DataSource database = new DriverManagerDataSource("jdbc:h2:mem:" + name + ";DB_CLOSE_DELAY=-1");
    return withoutEngine()
        .withConfiguration(AutoConfigurations.of(CamundaBpmAutoConfiguration.class))
        .withBean(DataSource.class, () -> database)
        .withBean(SharedMappings.class)
        .withBean(
            DataSourceTransactionManager.class, () -> new DataSourceTransactionManager(database))
        .withPropertyValues(
            "camunda.bpm.process-engine-name=" + name,
            "camunda.bpm.auto-deployment-enabled=false",
            "camunda.bpm.job-execution.enabled=false",
            "management.health.camunda.enabled=false",
            "camunda.bpm.generic-properties.properties.enforceHistoryTimeToLive=false");
  }

  static ProcessDefinition deploy(ProcessEngine engine, Model model) {
    return engine
        .getRepositoryService()
        .createDeployment()
        .addString(model.key() + ".bpmn", model.xml())
        .deployWithResult()
        .getDeployedProcessDefinitions()
        .get(0);
  }
}
