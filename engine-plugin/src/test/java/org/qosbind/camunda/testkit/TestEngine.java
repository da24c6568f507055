package org.qosbind.camunda.testkit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.RuntimeService;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.repository.DeploymentBuilder;
import org.camunda.bpm.engine.runtime.Job;
import org.camunda.bpm.engine.spring.SpringProcessEngineConfiguration;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.internal.setup.Installation;
import org.qosbind.internal.runtime.testkit.Model;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * A real engine on a {@link TestDatabase}, without the job executor. Models reach {@link #calls} as
 * the bean {@code calls}.
 */
public final class TestEngine implements AutoCloseable {
  public final Calls calls = new Calls();
  public final ProcessEngineConfigurationImpl configuration;
  public final ProcessEngine engine;
  public final TestDatabase database;
  private boolean closed;
  private final Map<Object, Object> beans = new HashMap<>(Map.of("calls", calls));

  private TestEngine(Builder builder) {
    database = builder.database == null ? TestDatabase.create() : builder.database.share();
    configuration = builder.spring ? underSpring(database) : SharedMappings.standalone();
    configuration.setProcessEngineName(UUID.randomUUID().toString());
    database.configure(configuration);
    configuration.setDatabaseSchemaUpdate("true");
    configuration.setHistory("none");
    configuration.setEnforceHistoryTimeToLive(false);
    configuration.setDmnEnabled(false);
    configuration.setCmmnEnabled(false);
    configuration.setMetricsEnabled(false);
    configuration.setBeans(beans);
    if (builder.withPlugin) {
      configuration.getProcessEnginePlugins().add(builder.plugin);
    }
    builder.changes.forEach(change -> change.accept(configuration));
    try {
      engine = configuration.buildProcessEngine();
    } catch (RuntimeException e) {
      configuration.close();
      database.close();
      throw e;
    }
  }

  private static ProcessEngineConfigurationImpl underSpring(TestDatabase database) {
    var dataSource = new DriverManagerDataSource(database.url, "sa", "");
    var configuration = new SpringProcessEngineConfiguration();
    configuration.setDataSource(dataSource);
    configuration.setTransactionManager(new DataSourceTransactionManager(dataSource));
    configuration.getProcessEnginePlugins().add(new SharedMappings());
    return configuration;
  }

  /** What {@code @Transactional} would use, for an engine under Spring. */
  public TransactionTemplate transactions() {
    return new TransactionTemplate(
        ((SpringProcessEngineConfiguration) configuration).getTransactionManager());
  }

  public static Builder builder() {
    return new Builder();
  }

  public QosBind qosBind() {
    return QosBind.of(engine);
  }

  public RuntimeService runtime() {
    return engine.getRuntimeService();
  }

  /** Makes a background round now, waits for its plans, and looks after external tasks. */
  public void round() {
    round(engine, false);
  }

  /** The same, after cleaning up what deleted definitions have left. */
  public void sweep() {
    round(engine, true);
  }

  public static void round(ProcessEngine engine, boolean sweeping) {
    Installation.of(engine).checkCalls();
    Installation.runtimeOf(engine).orElseThrow().sync.roundNow(sweeping);
    Installation.of(engine).sweepTasks();
  }

  /** Makes {@code ${name}} a delegate. */
  public void delegate(String name, JavaDelegate delegate) {
    beans.put(name, delegate);
  }

  /** A deployment with each model in the file {@code <key>.bpmn}. */
  public DeploymentBuilder deployment(Model... models) {
    DeploymentBuilder deployment = engine.getRepositoryService().createDeployment();
    for (Model model : models) {
      deployment.addString(model.key() + ".bpmn", model.xml());
    }
    return deployment;
  }

  /** Returns the definition's id. */
  public String deploy(Model model) {
    return deploy(deployment(model));
  }

  public String deploy(DeploymentBuilder deployment) {
    return deployment.deployWithResult().getDeployedProcessDefinitions().get(0).getId();
  }

  /** Returns the instance's id. */
  public String start(String definitionId) {
    return runtime().startProcessInstanceById(definitionId).getId();
  }

  public void start(String definitionId, int instances) {
    for (int i = 0; i < instances; i++) {
      start(definitionId);
    }
  }

  /** Runs jobs that are due until there are none. */
  public void runJobs() {
    List<Job> jobs;
    while (!(jobs = engine.getManagementService().createJobQuery().executable().list()).isEmpty()) {
      jobs.forEach(job -> engine.getManagementService().executeJob(job.getId()));
    }
  }

  /** Deletes all deployments, instances and calls, so that tests can share an engine. */
  public void reset() {
    var repository = engine.getRepositoryService();
    repository
        .createDeploymentQuery()
        .list()
        .forEach(deployment -> repository.deleteDeployment(deployment.getId(), true, true, true));
    calls.clear();
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try (database) {
        engine.close();
      }
    }
  }

  /** By default a new database, no history, and the plugin with a fixed seed. */
  public static final class Builder {
    private final QosBindPlugin plugin = new QosBindPlugin();
    private final List<Consumer<ProcessEngineConfigurationImpl>> changes = new ArrayList<>();
    private TestDatabase database;
    private boolean withPlugin = true;
    private boolean spring;

    private Builder() {
      plugin.setSeed(42);
      // Test delegates take no time, whatever their candidates declare.
      plugin.setMeasure(false);
    }

    public Builder plugin(Consumer<QosBindPlugin> settings) {
      settings.accept(plugin);
      return this;
    }

    public Builder underSpring() {
      spring = true;
      return this;
    }

    public Builder withoutPlugin() {
      withPlugin = false;
      return this;
    }

    /** A second node, or a restart. The database lives while one of its engines is open. */
    public Builder onDatabaseOf(TestEngine other) {
      return on(other.database);
    }

    public Builder on(TestDatabase existing) {
      database = existing;
      return this;
    }

    public Builder configure(Consumer<ProcessEngineConfigurationImpl> change) {
      changes.add(change);
      return this;
    }

    public TestEngine build() {
      return new TestEngine(this);
    }
  }
}
