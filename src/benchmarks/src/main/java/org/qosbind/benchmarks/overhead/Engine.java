package org.qosbind.benchmarks.overhead;

import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.cfg.StandaloneInMemProcessEngineConfiguration;
import org.camunda.bpm.engine.repository.DeploymentBuilder;
import org.camunda.bpm.engine.repository.ProcessDefinition;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;

/** An engine with default settings on its own H2 in memory, for sequences of empty tasks. */
final class Engine implements AutoCloseable {
  static final int TASKS = 5;
  private static final int CANDIDATES = 5;

  private final String name = UUID.randomUUID().toString();
  private final boolean bound;
  private final ProcessEngine engine;

  /** Unless it is {@code bound}, it has neither the plugin nor annotations. */
  Engine(boolean bound) {
    this.bound = bound;
    var configuration = new StandaloneInMemProcessEngineConfiguration();
    configuration.setProcessEngineName(name);
    configuration.setJdbcUrl("jdbc:h2:mem:" + name);
    JavaDelegate empty = execution -> {};
    configuration.setBeans(new HashMap<>(Map.of("idle", empty)));
    if (bound) {
      configuration.getProcessEnginePlugins().add(new QosBindPlugin());
    }
    engine = configuration.buildProcessEngine();
  }

  /** Deploys so many processes with different keys, and returns their definitions' ids. */
  List<String> deploy(int processes) {
    DeploymentBuilder deployment = engine.getRepositoryService().createDeployment();
    for (int i = 0; i < processes; i++) {
      deployment.addString("p" + i + ".bpmn", model(i));
    }
    return deployment.deployWithResult().getDeployedProcessDefinitions().stream()
        .map(ProcessDefinition::getId)
        .toList();
  }

  void run(String definition, int instances) {
    for (int i = 0; i < instances; i++) {
      engine.getRuntimeService().startProcessInstanceById(definition);
    }
  }

  /** The calls that the plugin has observed at the last task. */
  long observed(String definition) {
    return QosBind.of(engine).candidates(definition, "step" + TASKS).stream()
        .mapToLong(CandidateState::calls)
        .sum();
  }

  /** The CPU time so far of the plugin's thread. */
  long backgroundNanos() {
    Thread background =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().equals("qosbind-" + name))
            .findAny()
            .orElseThrow();
    return ManagementFactory.getThreadMXBean().getThreadCpuTime(background.getId());
  }

  private String model(int number) {
    StringBuilder xml = new StringBuilder();
    xml.append(
        extension(
            property("weight.reputation", "1")
                + property("weight.responseTime", "1")
                + property("constraint.budget", "mean cost &lt;= 12.5")));
    xml.append("<startEvent id='step0'/>");
    for (int step = 1; step <= TASKS; step++) {
      xml.append("<serviceTask id='step%s' camunda:delegateExpression='${idle}'>".formatted(step));
      xml.append(extension(candidates())).append("</serviceTask>").append(flowTo(step));
    }
    xml.append("<endEvent id='step%s'/>".formatted(TASKS + 1)).append(flowTo(TASKS + 1));
    return """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'
            xmlns:camunda='http://camunda.org/schema/1.0/bpmn' targetNamespace='benchmark'>
          <process id='p%s' isExecutable='true' camunda:historyTimeToLive='1'>%s</process>
        </definitions>"""
        .formatted(number, xml);
  }

  /** The cap on shares keeps at least three of them in use, each with measurements to store. */
  private static String candidates() {
    StringBuilder xml = new StringBuilder();
    for (int i = 1; i <= CANDIDATES; i++) {
      String values = "endpoint%s cost=%s reputation=%s responseTime=1ms maxShare=40%%";
      xml.append(property("candidate.c" + i, values.formatted(i, i, Math.sqrt(i))));
    }
    return xml.toString();
  }

  private static String flowTo(int step) {
    return "<sequenceFlow id='to%1$s' sourceRef='step%2$s' targetRef='step%1$s'/>"
        .formatted(step, step - 1);
  }

  private static String property(String name, String value) {
    return "<camunda:property name='qos.%s' value='%s'/>".formatted(name, value);
  }

  private String extension(String properties) {
    String xml =
        "<extensionElements><camunda:properties>%s</camunda:properties></extensionElements>";
    return bound ? xml.formatted(properties) : "";
  }

  @Override
  public void close() {
    engine.close();
  }
}
