package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.Map;
import java.util.UUID;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.spring.SpringProcessEngineConfiguration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.testkit.Calls;
import org.qosbind.camunda.testkit.SharedMappings;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.camunda.testkit.TestEngine;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.support.TransactionTemplate;

@Tag("database")
class SpringTransactionTest {
  @Test
  void theStoreNeitherCommitsNorJoinsTheApplicationsTransaction() {
    try (TestEngine plain = TestEngine.builder().withoutPlugin().build()) {
      String id =
          plain.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")).then(waiting("w")));
      var dataSource = new DriverManagerDataSource(plain.database.url, "sa", "");
      var transactions = new DataSourceTransactionManager(dataSource);
      var configuration = new SpringProcessEngineConfiguration();
      TestDatabase.configure(configuration, plain.database.url);
      configuration.setProcessEngineName(UUID.randomUUID().toString());
      configuration.setDataSource(dataSource);
      configuration.setTransactionManager(transactions);
      configuration.setDatabaseSchemaUpdate("true");
      configuration.setHistory("none");
      configuration.setDmnEnabled(false);
      configuration.setCmmnEnabled(false);
      configuration.setBeans(Map.of("calls", new Calls()));
      configuration.getProcessEnginePlugins().add(new SharedMappings());
      configuration.getProcessEnginePlugins().add(new QosBindPlugin());
      ProcessEngine engine = configuration.buildProcessEngine();
      try {
        new TransactionTemplate(transactions)
            .executeWithoutResult(
                transaction -> {
                  engine.getRuntimeService().startProcessInstanceById(id);
                  QosBind.of(engine).updateQos(id, "a", "cheap", Map.of("responseTime", 90.0));
                  transaction.setRollbackOnly();
                });
      } finally {
        engine.close();
      }

      assertThat(plain.runtime().createProcessInstanceQuery().count()).isZero();
      try (TestEngine restarted = TestEngine.builder().onDatabaseOf(plain).build()) {
        assertThat(Policies.share(restarted.qosBind(), id, "cheap")).isEqualTo(1);
      }
    }
  }
}
