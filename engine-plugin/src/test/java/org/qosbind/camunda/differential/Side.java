package org.qosbind.camunda.differential;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.RuntimeService;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.camunda.bpm.engine.spring.SpringProcessEngineConfiguration;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.testkit.SharedMappings;
import org.qosbind.camunda.testkit.TestDatabase;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;

/** One of the two engines that are compared, with full history and a database of its own. */
final class Side implements AutoCloseable {
  final ProcessEngineConfigurationImpl configuration;
  final ProcessEngine engine;
  final TransactionOperations transactions;
  final Probe probe;
  final AlignedIds ids = new AlignedIds();
  final Leaks leaks = new Leaks();

  /** The variables that workers last got, by external task. */
  final Map<String, Map<String, Object>> fetched = new HashMap<>();

  private final TestDatabase database = TestDatabase.inMemory();
  private final PooledDataSource connections =
      new PooledDataSource("org.h2.Driver", database.url + ";LOCK_TIMEOUT=20", "sa", "");

  Side(boolean spring, boolean withPlugin) {
    if (spring) {
      var manager = new DataSourceTransactionManager(connections);
      var managed = new SpringProcessEngineConfiguration();
      managed.setTransactionManager(manager);
      configuration = managed;
      transactions = new TransactionTemplate(manager);
    } else {
      configuration = new StandaloneProcessEngineConfiguration();
      transactions = TransactionOperations.withoutTransaction();
    }
    probe = new Probe(transactions);
    configuration.setProcessEngineName(UUID.randomUUID().toString());
    configuration.setDataSource(connections);
    configuration.setDatabaseSchemaUpdate("true");
    configuration.setHistory("full");
    configuration.setHostname("node");
    configuration.setEnforceHistoryTimeToLive(false);
    configuration.setDmnEnabled(false);
    configuration.setCmmnEnabled(false);
    configuration.setMetricsEnabled(false);
    configuration.setJavaSerializationFormatEnabled(true);
    configuration.setIdGenerator(ids);
    configuration.setCustomSessionFactories(List.of(ids));
    configuration.setCustomHistoryEventHandlers(new ArrayList<>(List.of(leaks)));
    // A variable hides a bean, so expressions can name the endpoint without the plugin too.
    configuration.setBeans(Map.of("probe", probe, "qosEndpoint", Probe.DEFAULT_HOST));
    configuration.getProcessEnginePlugins().add(new SharedMappings());
    if (withPlugin) {
      QosBindPlugin plugin = new QosBindPlugin();
      plugin.setSeed(42);

      plugin.setRecordChoices(spring);
      configuration.getProcessEnginePlugins().add(plugin);
    }
    engine = configuration.buildProcessEngine();
  }

  RuntimeService runtime() {
    return engine.getRuntimeService();
  }

  ExternalTaskService tasks() {
    return engine.getExternalTaskService();
  }

  /** What is committed. */
  Tables tables() {
    try (Connection connection = connections.getConnection()) {
      return new Tables(connection);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Empties the engine's tables by SQL, since it cannot delete every state that it can reach. */
  void clear() {
    database.sql(
        "set referential_integrity false;" + Tables.DELETE_ALL + "set referential_integrity true");
    var repository = engine.getRepositoryService();
    repository
        .createDeploymentQuery()
        .list()
        .forEach(deployment -> repository.deleteDeployment(deployment.getId(), true));
    fetched.clear();
    probe.takeTrace();
  }

  @Override
  public void close() {
    try (database) {
      engine.close();
      connections.forceCloseAll();
    }
  }
}
