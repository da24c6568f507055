package org.qosbind.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.operaton.bpm.engine.ProcessEngine;
import org.operaton.bpm.engine.delegate.DelegateExecution;
import org.operaton.bpm.engine.delegate.JavaDelegate;
import org.operaton.bpm.engine.externaltask.LockedExternalTask;
import org.operaton.bpm.engine.impl.cfg.ProcessEnginePlugin;
import org.operaton.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;

/**
 * The packaged jar on Operaton. The plugin is reached by reflection, since its jar does not exist
 * yet when a build that stops before packaging compiles this.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OperatonIT {
  private static final String CAMUNDA = "http://camunda.org/schema/1.0/bpmn";
  private static final String OPERATON = "http://operaton.org/schema/1.0/bpmn";
  private static final String DELEGATE = "x:delegateExpression='${provider}'";
  private static final String EXTERNAL = "x:type='external' x:topic='${qosEndpoint}'";
  private static final String FAILOVER = "<x:property name='qos.failover' value='true'/>";
  private static final String INPUT =
      "<x:inputOutput><x:inputParameter name='url'>${qosEndpoint}/send</x:inputParameter>"
          + "</x:inputOutput>";

  private final List<Object> calls = new ArrayList<>();
  private int failuresLeft;
  private ProcessEnginePlugin plugin;
  private ProcessEngine engine;

  @BeforeAll
  void startEngine() throws ReflectiveOperationException {
    Class<?> type = Class.forName("org.qosbind.camunda.QosBindPlugin");
    plugin = (ProcessEnginePlugin) type.getConstructor().newInstance();
    // The delegate takes no time, whatever its candidates declare.
    type.getMethod("setMeasure", boolean.class).invoke(plugin, false);
    var configuration = new StandaloneProcessEngineConfiguration();
    configuration.setJdbcUrl("jdbc:h2:mem:operaton;DB_CLOSE_DELAY=-1");
    configuration.setDatabaseSchemaUpdate("true");
    configuration.setEnforceHistoryTimeToLive(false);
    configuration.setBeans(Map.of("provider", (JavaDelegate) this::call));
    configuration.getProcessEnginePlugins().add(plugin);
    engine = configuration.buildProcessEngine();
  }

  @AfterAll
  void stopEngine() {
    engine.close();
  }

  @BeforeEach
  void forgetCalls() {
    calls.clear();
    failuresLeft = 0;
  }

  private void call(DelegateExecution task) {
    calls.add(task.getVariable(task.hasVariable("url") ? "url" : "qosEndpoint"));
    if (failuresLeft-- > 0) {
      throw new IllegalStateException("provider is down");
    }
  }

  @Test
  void runsFromThePackagedJarWithoutCamunda() {
    assertThat(plugin.getClass().getProtectionDomain().getCodeSource().getLocation().getPath())
        .endsWith(Archive.OPERATON);
    assertThatThrownBy(() -> Class.forName("org.camunda.bpm.engine.ProcessEngine"))
        .isInstanceOf(ClassNotFoundException.class);
  }

  @Test
  void noFileNamesAPackageOfCamunda() throws IOException {
    Archive jar = Archive.read(Archive.OPERATON);

    assertThat(jar.files().keySet())
        .noneMatch(name -> (name + jar.text(name)).matches("(?s).*org[./]camunda[./].*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {CAMUNDA, OPERATON})
  void delegatesFollowThePolicy(String namespace) {
    start(deploy(namespace, DELEGATE, "", ""), 4);

    assertThat(calls).containsExactlyInAnyOrder("fast", "fast", "fast", "cheap");
  }

  @ParameterizedTest
  @ValueSource(strings = {CAMUNDA, OPERATON})
  void inputMappingsSeeTheEndpoint(String namespace) {
    start(deploy(namespace, DELEGATE, "", INPUT), 4);

    assertThat(calls)
        .containsExactlyInAnyOrder("fast/send", "fast/send", "fast/send", "cheap/send");
  }

  @ParameterizedTest
  @ValueSource(strings = {CAMUNDA, OPERATON})
  void externalTasksFollowThePolicy(String namespace) {
    String definition = deploy(namespace, EXTERNAL, "", "");
    start(definition, 4);

    List<LockedExternalTask> tasks = fetch();
    tasks.forEach(task -> engine.getExternalTaskService().complete(task.getId(), "worker"));

    assertThat(tasks)
        .allMatch(task -> task.getTopicName().equals(task.getVariables().get("qosEndpoint")))
        .extracting(LockedExternalTask::getTopicName)
        .containsExactlyInAnyOrder("fast", "fast", "fast", "cheap");
    assertThat(running(definition)).isZero();
  }

  @Test
  void aFailedExternalTaskMovesToTheOtherTopic() {
    start(deploy(OPERATON, EXTERNAL, "", ""), 1);
    LockedExternalTask first = fetch().get(0);

    engine.getExternalTaskService().handleFailure(first.getId(), "worker", "down", 1, 0);

    LockedExternalTask second = fetch().get(0);
    engine.getExternalTaskService().complete(second.getId(), "worker");
    assertThat(List.of(first.getTopicName(), second.getTopicName()))
        .containsExactlyInAnyOrder("fast", "cheap");
  }

  @ParameterizedTest
  @ValueSource(strings = {CAMUNDA, OPERATON})
  void aFailedCallFailsOver(String namespace) {
    String definition = deploy(namespace, DELEGATE, FAILOVER, INPUT);
    failuresLeft = 1;

    start(definition, 1);

    assertThat(calls).containsExactlyInAnyOrder("fast/send", "cheap/send");
    assertThat(running(definition)).isZero();
  }

  @Test
  void aJobRetryGetsAnotherCandidate() {
    String definition = deploy(OPERATON, DELEGATE + " x:asyncBefore='true'", "", "");
    // Over several rounds, the policy alone would repeat a candidate.
    for (int round = 0; round < 2; round++) {
      calls.clear();
      failuresLeft = 1;
      start(definition, 1);

      assertThatThrownBy(() -> runJobs(definition)).hasMessageContaining("provider is down");
      runJobs(definition);

      assertThat(calls).containsExactlyInAnyOrder("fast", "cheap");
    }
    assertThat(running(definition)).isZero();
  }

  @Test
  void updatedValuesAndWaitingInstancesSurviveARestart() throws ReflectiveOperationException {
    String definition = deploy(OPERATON, DELEGATE + " x:asyncBefore='true'", "", "");
    start(definition, 4);
    Class.forName("org.qosbind.camunda.QosBind")
        .getMethod("updateQos", String.class, String.class, String.class, Map.class)
        .invoke(
            plugin.getClass().getMethod("getQosBind").invoke(plugin),
            definition,
            "task",
            "b",
            Map.of("responseTime", 60.0));

    stopEngine();
    startEngine();
    runJobs(definition);

    assertThat(calls).containsExactly("cheap", "cheap", "cheap", "cheap");
  }

  @Test
  void aMistakeInOperatonsNamespaceIsRefused() {
    String misspelt = "<x:property name='qos.failovr' value='true'/>";

    assertThatThrownBy(() -> deploy(OPERATON, DELEGATE, misspelt, ""))
        .hasMessageContaining("Did you mean 'qos.failover'?");
  }

  /** The cheapest mix within 75 ms sends three calls in four to the fast candidate. */
  private String deploy(String namespace, String attributes, String properties, String mapping) {
    String xml =
        """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' xmlns:x='%s'
            targetNamespace='test'>
          <process id='p%s' isExecutable='true'>
            <extensionElements><x:properties>
              <x:property name='qos.weight.cost' value='1'/>
              <x:property name='qos.constraint.speed' value='mean responseTime &lt;= 75'/>
            </x:properties></extensionElements>
            <startEvent id='start'/>
            <sequenceFlow id='in' sourceRef='start' targetRef='task'/>
            <serviceTask id='task' %s><extensionElements><x:properties>
              <x:property name='qos.candidate.a' value='fast cost=3 responseTime=50'/>
              <x:property name='qos.candidate.b' value='cheap cost=1 responseTime=150'/>
              %s</x:properties>%s</extensionElements>
            </serviceTask>
            <sequenceFlow id='out' sourceRef='task' targetRef='end'/>
            <endEvent id='end'/>
          </process>
        </definitions>"""
            .formatted(namespace, UUID.randomUUID(), attributes, properties, mapping);
    var deployment = engine.getRepositoryService().createDeployment().addString("p.bpmn", xml);
    return deployment.deployWithResult().getDeployedProcessDefinitions().get(0).getId();
  }

  private void start(String definition, int instances) {
    for (int i = 0; i < instances; i++) {
      engine.getRuntimeService().startProcessInstanceById(definition);
    }
  }

  private List<LockedExternalTask> fetch() {
    var fetch = engine.getExternalTaskService().fetchAndLock(10, "worker");
    return fetch.topic("fast", 60_000).topic("cheap", 60_000).execute();
  }

  private void runJobs(String definition) {
    var management = engine.getManagementService();
    var jobs = management.createJobQuery().processDefinitionId(definition).list();
    jobs.forEach(job -> management.executeJob(job.getId()));
  }

  private long running(String definition) {
    var instances = engine.getRuntimeService().createProcessInstanceQuery();
    return instances.processDefinitionId(definition).count();
  }
}
