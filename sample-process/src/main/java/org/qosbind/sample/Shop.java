package org.qosbind.sample;

import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.ProcessEngineConfiguration;
import org.camunda.bpm.engine.impl.cfg.StandaloneInMemProcessEngineConfiguration;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;

/** An embedded engine on H2 with the plugin, and all that the sample asks of the two. */
final class Shop implements AutoCloseable {
  private final ProcessEngine engine;
  private final QosBind qosBind;
  private final int customers;

  /** Starts an engine on which {@code customers} orders can be under way at once. */
  Shop(int customers, QosBindPlugin plugin) {
    this(customers, startEngine(customers, plugin));
  }

  /** Uses an engine that has the plugin and the bean {@code callProvider}. */
  Shop(int customers, ProcessEngine engine) {
    this.customers = customers;
    this.engine = engine;
    this.qosBind = QosBind.of(engine);
  }

  private static ProcessEngine startEngine(int customers, QosBindPlugin plugin) {
    var configuration = new StandaloneInMemProcessEngineConfiguration();
    configuration.getProcessEnginePlugins().add(plugin);
    configuration.setBeans(Map.of("callProvider", new CallProvider()));
    configuration.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
    configuration.setHistory(ProcessEngineConfiguration.HISTORY_NONE);
    // Each order holds a connection while it runs, and ids and the plugin need one each.
    configuration.setJdbcMaxActiveConnections(customers + 2);
    configuration.setJdbcMaxIdleConnections(customers + 2);
    return configuration.buildProcessEngine();
  }

  /** Deploys a model, which also plans it, and returns the id of its definition. */
  String deploy(BpmnModelInstance model) {
    return engine
        .getRepositoryService()
        .createDeployment()
        .addModelInstance(OrderModel.FILE, model)
        .deployWithResult()
        .getDeployedProcessDefinitions()
        .get(0)
        .getId();
  }

  ProcessPolicy policy(String definitionId) {
    return qosBind.policy(definitionId).orElseThrow();
  }

  /** The time limit, with what the plugin has planned for it and what it has measured. */
  ProcessPolicy.ConstraintState limit(String definitionId) {
    return policy(definitionId).constraints().get(0);
  }

  List<PolicyChange> history(String definitionId) {
    return qosBind.history(definitionId);
  }

  int customers() {
    return customers;
  }

  /** Tells the plugin a provider's price. It plans again before this returns. */
  void updatePrice(String definitionId, Provider provider) {
    qosBind.updateQos(
        definitionId, provider.task(), provider.name(), Map.of("cost", provider.price()));
  }

  /** Runs one instance to its end. */
  void order(String definitionId, Map<String, Object> variables) {
    engine.getRuntimeService().startProcessInstanceById(definitionId, variables);
  }

  @Override
  public void close() {
    engine.close();
  }
}
