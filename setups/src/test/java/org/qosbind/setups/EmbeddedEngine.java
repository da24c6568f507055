package org.qosbind.setups;

import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.ProcessEnginePlugin;
import org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.setups.Driver.Fetched;

/** The Camunda that is on the class path, with the plugin and an H2 database in memory. */
record EmbeddedEngine(ProcessEngine api) implements Driver, AutoCloseable {
  private static final String WORKER = "worker";

  /** The database outlives the engine. Besides {@code shop}, there is a bean {@code delegate}. */
  static EmbeddedEngine start(String database, Shop shop, ProcessEnginePlugin... others) {
    JavaDelegate delegate =
        task -> {
          String endpoint = (String) task.getVariable("qosEndpoint");
          task.setVariable("calls", shop.call(task.getProcessInstanceId(), endpoint));
        };
    QosBindPlugin plugin = new QosBindPlugin();
    plugin.setMeasure(false);
    var configuration = new StandaloneProcessEngineConfiguration();
    configuration.setJdbcUrl("jdbc:h2:mem:" + database + ";DB_CLOSE_DELAY=-1");
    configuration.setDatabaseSchemaUpdate("true");
    configuration.setBeans(Map.of("shop", shop, "delegate", delegate));
    configuration.getProcessEnginePlugins().addAll(List.of(others));
    configuration.getProcessEnginePlugins().add(plugin);
    switchOffTelemetry(configuration);
    return new EmbeddedEngine(configuration.buildProcessEngine());
  }

  /** Only older versions send any, and so have these setters. */
  private static void switchOffTelemetry(ProcessEngineConfigurationImpl configuration) {
    for (var method : configuration.getClass().getMethods()) {
      if (method.getName().matches("setInitializeTelemetry|setTelemetryReporterActivate")) {
        try {
          method.invoke(configuration, false);
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    }
  }

  @Override
  public void deploy(String xml) {
    api.getRepositoryService().createDeployment().addString("p.bpmn", xml).deploy();
  }

  @Override
  public String start(String process, String region) {
    return api.getRuntimeService()
        .startProcessInstanceByKey(process, Map.of("region", region))
        .getId();
  }

  @Override
  public List<String> calls(String instance) {
    return List.of(((String) api.getRuntimeService().getVariable(instance, "calls")).split(" "));
  }

  @Override
  public void runJob(String instance) {
    var jobs = api.getManagementService();
    jobs.executeJob(jobs.createJobQuery().processInstanceId(instance).singleResult().getId());
  }

  @Override
  public List<Fetched> fetch(String topic) {
    var fetch = api.getExternalTaskService().fetchAndLock(10, WORKER).topic(topic, 600_000);
    return fetch.execute().stream()
        .map(
            task ->
                new Fetched(
                    task.getId(),
                    task.getPriority(),
                    task.getRetries(),
                    (String) task.getVariables().get("url")))
        .toList();
  }

  @Override
  public void fail(String externalTask, int retries) {
    api.getExternalTaskService().handleFailure(externalTask, WORKER, "down", retries, 0);
  }

  @Override
  public void complete(String externalTask) {
    api.getExternalTaskService().complete(externalTask, WORKER);
  }

  @Override
  public boolean hasExternalTask(String instance) {
    var tasks = api.getExternalTaskService().createExternalTaskQuery();
    return tasks.processInstanceId(instance).count() > 0;
  }

  @Override
  public void close() {
    api.close();
  }
}
