package org.qosbind.camunda;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.cfg.StandaloneInMemProcessEngineConfiguration;

/** Runs a model in a JVM of its own, and prints its calls. Uses only the public API. */
public final class JarProbe {
  private JarProbe() {}

  /** Prints the endpoint. */
  public static final class Print implements JavaDelegate {
    @Override
    public void execute(DelegateExecution execution) {
      System.out.println(execution.getVariable("qosEndpoint"));
    }
  }

  /** Takes the paths of a catalog and of a model with the process "p". */
  public static void main(String[] args) throws IOException {
    QosBindPlugin plugin = new QosBindPlugin();
    plugin.setCatalog(args[0]);
    var configuration = new StandaloneInMemProcessEngineConfiguration();
    configuration.setEnforceHistoryTimeToLive(false);
    configuration.getProcessEnginePlugins().add(plugin);
    ProcessEngine engine = configuration.buildProcessEngine();
    String model = Files.readString(Path.of(args[1]));
    engine.getRepositoryService().createDeployment().addString("p.bpmn", model).deploy();
    for (int i = 0; i < 4; i++) {
      engine.getRuntimeService().startProcessInstanceByKey("p");
    }
    engine.close();
  }
}
