package org.qosbind.camunda.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosReport;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/**
 * Writes the database that {@link ReleasedDatabaseTest} opens. Only {@code .ci/pin} runs it, on the
 * packaged jar. Each process leaves an instance waiting that would go on differently if its state
 * were lost.
 */
class DatabaseWriter {
  private static final String ASYNC = "camunda:asyncBefore='true'";
  private static final String FAILOVER = "qos.failover";

  private Scene scene;

  @Test
  void write() throws Exception {
    Path jar = Path.of(QosBind.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(jar).hasFileName("qosbind-engine-plugin.jar");
    String version = System.getProperty("project.version");
    String catalog = "service,candidate,endpoint,cost\nsms,x,stored-x,1\nsms,y,stored-y,2\n";

    try (TestDatabase database = TestDatabase.inMemory()) {
      try (Scene opened = new Scene(database, catalog)) {
        scene = opened;
        binding();
        detour();
        groupPin();
        groupPreference();
        externalTasks();
        failedJob();
        spending();
        capacity();
        traffic();
        eligibility();
        catalog();
        steering();
        measurements();
        realised();
      }
      List<String> lines = new ArrayList<>();
      lines.add("-- Written by qosbind " + version + " through .ci/pin. Never edit it.");
      lines.addAll(Dump.of(database));
      Files.write(
          jar.resolveSibling("../src/test/resources/db/release-" + version + ".sql"), lines);
    }
  }

  private void binding() {
    deploy(
        cheapest("binding")
            .property("qos.constraint.each", "always cost <= 100")
            .then(waiting("wait"))
            .then(task("a")));
    start("binding");
    setCost("binding", "a", "x", 5);
  }

  /** After the detour to y at a, only z keeps the promise at b. */
  private void detour() {
    Step a =
        Step.service("a")
            .candidate("x", "x cost=1 reputation=5")
            .candidate("y", "y cost=3 reputation=4")
            .property(FAILOVER, "true");
    Step b =
        new Step(a.tag(), "b", a.attributes(), a.properties(), "", "")
            .candidate("z", "z cost=1 reputation=1");
    deploy(
        Model.process("detour")
            .property("qos.weight.reputation", "1")
            .property("qos.constraint.each", "always cost <= 4")
            .then(a)
            .then(waiting("wait"))
            .then(b));
    start("detour", "no detour", Map.of());
    whileXIsDown(() -> start("detour"));
  }

  private void groupPin() {
    deploy(cheapest("pin").then(grouped("a")).then(waiting("wait")).then(grouped("b")));
    start("pin");
    setCost("pin", "b", "x", 20);
  }

  /** The instance prefers y, which is neither the first candidate nor the policy's. */
  private void groupPreference() {
    deploy(
        cheapest("preference")
            .then(waiting("wait"))
            .parallel(grouped("a").attribute(ASYNC), grouped("b").attribute(ASYNC)));
    setCost("preference", "b", "x", 20);
    start("preference");
    setCost("preference", "b", "y", 20);
  }

  private void externalTasks() {
    String external = "camunda:type='external' camunda:topic='${qosEndpoint}'";
    deploy(budgeted("external").then(task("a").implementation(external)));
    List.of("waiting", "locked", "rerouted").forEach(key -> start("external", key, Map.of()));
    scene.fetch("locked");
    scene.externalTasks.handleFailure(scene.fetch("rerouted").getId(), Scene.WORKER, "down", 2, 0);
  }

  private void failedJob() {
    deploy(cheapest("job").then(task("a").attribute(ASYNC)));
    String instance = start("job");
    whileXIsDown(() -> assertThatThrownBy(() -> scene.runJobsOf(instance)).hasMessage("x is down"));
  }

  private void spending() {
    deploy(budgeted("spending").then(task("a")).then(waiting("wait")).then(task("b")));
    finish("spending", 10, Map.of());
    start("spending");
  }

  /** Ten instances have ended, and the one that waits has paid for its first task. */
  private void realised() {
    deploy(
        cheapest("realised")
            .property("qos.constraint.each", "mean cost <= 100")
            .then(task("a"))
            .then(waiting("wait"))
            .then(task("b")));
    finish("realised", 10, Map.of());
    start("realised");
  }

  private void capacity() {
    Step a = Step.service("a").candidate("x", "x cost=1 capacity=5/h").candidate("y", "y cost=2");
    deploy(cheapest("capacity").then(waiting("wait")).then(a));
    finish("capacity", 5, Map.of());
    start("capacity");
  }

  /** One instance in ten goes on to b, where the model says one in two. */
  private void traffic() {
    String xml =
        cheapest("traffic")
            .then(waiting("wait"))
            .then(Step.of("exclusiveGateway", "fork").attribute("default='fork_b'"))
            .then(task("b"))
            .xml()
            .replace(
                "</process>",
                "<sequenceFlow id='skip' sourceRef='fork' targetRef='end'>"
                    + "<conditionExpression>${skip}</conditionExpression></sequenceFlow></process>");
    scene.engine.deploy(scene.engine.deployment().addString("traffic.bpmn", xml));
    for (int i = 0; i < 200; i++) {
      finish("traffic", 1, Map.of("skip", i % 10 != 0));
    }
    start("traffic", "traffic", Map.of("skip", false));
  }

  /** One instance in four may call x, where the model says all. */
  private void eligibility() {
    deploy(
        cheapest("eligibility")
            .then(waiting("wait"))
            .then(task("a").property("qos.when.x", "${local}")));
    for (int i = 0; i < 100; i++) {
      finish("eligibility", 1, Map.of("local", i % 4 == 0));
    }
    start("eligibility", "eligibility", Map.of("local", false));
  }

  private void catalog() {
    deploy(
        cheapest("catalog")
            .then(waiting("wait"))
            .then(Step.service("a").property("qos.service", "sms")));
    start("catalog");
  }

  private void steering() {
    deploy(cheapest("steering").then(waiting("wait")).then(task("a")));
    start("steering");
    scene.engine.engine.getIdentityService().setAuthenticatedUserId("operator");
    scene.api.drain(scene.id("steering"), "a", "x");
    scene.engine.engine.getIdentityService().clearAuthentication();
    setCost("steering", "a", "y", 20);
  }

  /** x is ejected, and y has reported another price than it declares. */
  private void measurements() {
    deploy(cheapest("measured").then(waiting("wait")).then(task("a").property(FAILOVER, "true")));
    scene.providers.duringCall = () -> QosReport.value("cost", 4);
    whileXIsDown(() -> finish("measured", 100, Map.of()));
    start("measured");
  }

  private static Model cheapest(String key) {
    return Model.process(key).property("qos.weight.cost", "1");
  }

  private static Model budgeted(String key) {
    return cheapest(key).property("qos.constraint.budget", "total cost <= 900 per day");
  }

  private static Step task(String id) {
    return Step.service(id)
        .candidate("x", "x cost=1")
        .candidate("y", "y cost=2")
        .candidate("z", "z cost=9");
  }

  private static Step grouped(String id) {
    return task(id).property("qos.group", "booking");
  }

  private void deploy(Model model) {
    scene.engine.deploy(model);
  }

  /** The instance's business key is its process's key. */
  private String start(String process) {
    return start(process, process, Map.of());
  }

  private String start(String process, String businessKey, Map<String, Object> variables) {
    return scene
        .engine
        .runtime()
        .startProcessInstanceByKey(process, businessKey, variables)
        .getId();
  }

  private void finish(String process, int instances, Map<String, Object> variables) {
    for (int i = 0; i < instances; i++) {
      scene.signal(start(process, null, variables));
    }
  }

  private void setCost(String process, String task, String candidate, double cost) {
    scene.api.updateQos(scene.id(process), task, candidate, Map.of("cost", cost));
  }

  private void whileXIsDown(Runnable work) {
    scene.providers.down.add("x");
    work.run();
    scene.providers.down.clear();
  }
}
