package org.qosbind.camunda.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.TaskService;
import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.Realised;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/**
 * An instance's time and bill are the user's, across waits, rollbacks, branches, nodes and
 * restarts.
 */
class InstanceTimeTest extends PromiseFixture {
  private static final String LOOSE = "mean responseTime <= 10h";

  private Step only(String id, Service service) {
    world.services.put(id + "-url", service);
    return Step.service(id)
        .implementation(World.DELEGATE)
        .candidate("only", id + "-url cost=" + service.price());
  }

  private Map<String, Double> means(String definition) {
    return world.policy(definition).realised();
  }

  private static Step person(String id) {
    return Step.of("userTask", id);
  }

  private void complete(String task) {
    TaskService tasks = world.node().engine.getTaskService();
    tasks.complete(tasks.createTaskQuery().taskDefinitionKey(task).singleResult().getId());
  }

  @ParameterizedTest
  @CsvSource({"work, 5195", "wall, 7200195", "calls, 5100"})
  void theClockSaysWhatCounts(String clock, double millis) {
    world.jobQueue = 25;
    String id =
        run(
            leastCost(LOOSE)
                .property("qos.clock", clock)
                .then(person("read"))
                .then(unbound("check", 70).attribute("camunda:asyncBefore='true'"))
                .then(person("approve").property("qos.fixed", "responseTime=5s cost=2"))
                .then(only("task", Service.of(1, 100))),
            40);

    assertThat(means(id))
        .containsEntry("responseTime", millis)
        .containsEntry("cost", 3.0)
        .containsEntry("availability", 1.0);
    assertThat(world.policy(id).expected().get("responseTime"))
        .isCloseTo(millis, withinPercentage(2));
    assertThat(parts(world.realised(id)).values().stream().mapToDouble(part -> part).sum())
        .isEqualTo(millis);
  }

  @Test
  void parallelWaitsOverlapAndHideNoWork() {
    world.poll = 20;
    String id =
        run(
            leastCost(LOOSE)
                .parallel(
                    person("x").property("qos.fixed", "responseTime=1s"),
                    person("y").property("qos.fixed", "responseTime=2s"))
                .parallel(
                    person("z"), only("task", Service.of(1, 100)).implementation(World.EXTERNAL)),
            3);

    assertThat(means(id)).containsEntry("responseTime", 2120.0);
  }

  @Test
  void byThePapersReadingTheLongestBranchCounts() {
    String id =
        run(
            leastCost(LOOSE)
                .property("qos.clock", "calls")
                .property("qos.parallel", "overlap")
                .parallel(only("x", Service.of(1, 100)), only("y", Service.of(1, 30)))
                .then(only("z", Service.of(1, 7)).multiInstance(false, 3)),
            3);

    assertThat(means(id)).containsEntry("responseTime", 107.0).containsEntry("cost", 5.0);
  }

  @Test
  void aWaitInACalledProcessIsAWait() {
    world.deploy(
        Model.process("inner")
            .then(person("approve").property("qos.fixed", "responseTime=1s"))
            .then(unbound("check", 70))
            .xml());
    world.deploy(
        Model.process("priced")
            .then(only("dear", Service.of(5, 10).reportingPrices(1)))
            .then(person("sign"))
            .xml());
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(call("inner"))
                .then(call("priced"))
                .then(only("task", Service.of(1, 100)))
                .xml());
    World.Run run = new World.Run();

    world.start(id, run);
    for (String task : List.of("approve", "sign")) {
      world.clock.pass(world.person);
      complete(task);
    }

    assertThat(means(id)).containsEntry("responseTime", 1180.0);
    assertThat(means(id).get("cost")).isCloseTo(run.bill, within(1e-9));
  }

  private static Step call(String process) {
    return Step.of("callActivity", process + "Call")
        .attribute("calledElement='" + process + "'")
        .extension("<camunda:in businessKey='${execution.processBusinessKey}'/>");
  }

  @Test
  void theQueueBeforeAnAsynchronousStartCounts() {
    world.jobQueue = 500;
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(only("task", Service.of(1, 100)))
                .xml()
                .replace("id='start'", "id='start' camunda:asyncBefore='true'"));
    world.run(id, 3);

    assertThat(means(id)).containsEntry("responseTime", 600.0);
    assertThat(parts(world.realised(id))).isEqualTo(Map.of("QUEUE", 500.0, "CALLS task", 100.0));
  }

  @Test
  void whatARolledBackTransactionSpentOutlastsARestart() {
    world.close();
    world = new World(1, 2);
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(person("approve"))
                .then(only("task", Service.of(1, 100).failing(1, 40)))
                .xml());
    world.start(id, new World.Run());
    assertThatThrownBy(() -> complete("approve")).isInstanceOf(UncheckedIOException.class);

    world.restart(0);
    world.restart(1);
    world.services.put("task-url", Service.of(1, 100));
    world.clock.pass(world.person);
    complete("approve");

    assertThat(means(id))
        .containsEntry("cost", 2.0)
        .containsEntry("responseTime", 140.0)
        .containsEntry("availability", 1.0);
    assertThat(parts(world.realised(id)))
        .isEqualTo(Map.of("REPEATS task", 40.0, "CALLS task", 100.0));
  }

  @Test
  void whatTheApplicationsTransactionUndoesIsStillBilled() {
    try (TestEngine engine = new Providers().engine().underSpring().build()) {
      String id =
          engine.deploy(
              leastCost("mean cost <= 5")
                  .then(Step.waiting("wait"))
                  .then(Providers.Way.DELEGATE_EXPRESSION.task("task")));
      String instance = engine.start(id);
      engine
          .transactions()
          .executeWithoutResult(
              transaction -> {
                engine.runtime().signal(instance);
                transaction.setRollbackOnly();
              });
      engine.runtime().signal(instance);
      engine.round();

      assertThat(engine.qosBind().policy(id).orElseThrow().realised())
          .containsEntry("cost", 2.0)
          .containsEntry("availability", 1.0);
    }
  }

  @Test
  void aCallWhoseLockExpiredIsBilled() {
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(only("task", Service.of(1, 100)).implementation(World.EXTERNAL))
                .xml());
    world.start(id, new World.Run());
    ExternalTaskService service = world.node().engine.getExternalTaskService();
    service.fetchAndLock(1, "lost").topic("work", 1000).execute();
    try {
      world.clock.pass(2000);
      ClockUtil.offset(2000L);
      String task = service.fetchAndLock(1, "second").topic("work", 1000).execute().get(0).getId();
      world.clock.pass(100);
      service.complete(task, "second");
    } finally {
      ClockUtil.reset();
    }

    assertThat(means(id))
        .containsEntry("cost", 2.0)
        .containsEntry("responseTime", 2100.0)
        .containsEntry("availability", 1.0);
  }

  @Test
  void anInstanceThatFailsAtItsStartOrGoesOnWithoutAnAnswerHasNotEndedWell() {
    Step task = only("task", Service.of(1, 100).failing(0.25, 40));
    String plain = run(leastCost("mean availability >= 95%").then(task), 200);
    assertThat(means(plain).get("availability"))
        .isEqualTo(world.mean(200, run -> run.well ? 1 : 0));
    assertThat(means(plain).get("responseTime")).isCloseTo(world.time(200), within(1e-9));
    assertThat(world.realised(plain).state()).isEqualTo(Realised.State.BROKEN);

    world.asBpmnError = true;
    String handled =
        run(
            leastCost("mean availability >= 95%")
                .then(task)
                .boundary("<errorEventDefinition/>", Step.of("endEvent", "sorry")),
            200);
    assertThat(means(handled).get("availability"))
        .isEqualTo(world.mean(200, run -> run.millis == 100 ? 1 : 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void twoNodesWithARestartAgreeWithTheStopwatchAndTheBills(int seed) {
    world.close();
    world = new World(seed, 2);
    String id = world.deploy(new RandomWorld(world, seed).xml(LOOSE));
    world.run(id, 70);
    world.restart(1);
    world.run(id, 70);

    assertThat(world.realised(id).instances()).isEqualTo(140);
    assertThat(world.realised(id).value()).isCloseTo(world.time(140), withinPercentage(0.001));
    assertThat(means(id).get("cost")).isCloseTo(world.bill(140), withinPercentage(0.001));
  }

  @Test
  void branchesThatRunAtOnceDoNotConflict() throws Exception {
    CyclicBarrier bothInside = new CyclicBarrier(2);
    TestEngine engine = world.node();
    engine.delegate("meet", execution -> bothInside.await(30, TimeUnit.SECONDS));
    UnaryOperator<String> branch =
        name ->
            """
        <sequenceFlow id='NAME1' sourceRef='fork' targetRef='NAMEBefore'/><userTask id='NAMEBefore'/>
        <sequenceFlow id='NAME2' sourceRef='NAMEBefore' targetRef='NAME'/>
        <serviceTask id='NAME' camunda:delegateExpression='${meet}'><extensionElements><camunda:properties>
          <camunda:property name='qos.candidate.only' value='url cost=1'/>
        </camunda:properties></extensionElements></serviceTask>
        <sequenceFlow id='NAME3' sourceRef='NAME' targetRef='NAMEAfter'/><userTask id='NAMEAfter'/>
        """
                .replace("NAME", name);
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(Step.of("parallelGateway", "fork"))
                .xml()
                .replace("<endEvent", branch.apply("x") + branch.apply("y") + "<endEvent"));
    world.start(id, new World.Run());

    CompletableFuture<Void> other = CompletableFuture.runAsync(() -> complete("xBefore"));
    complete("yBefore");
    other.get();
    world.clock.pass(world.person);
    complete("xAfter");
    complete("yAfter");

    assertThat(means(id)).containsEntry("cost", 2.0).containsEntry("responseTime", 0.0);
  }

  @Test
  void manyCopiesLeaveFewNotesAndAnEditedOneHarmsNothing() {
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(person("each").multiInstance(false, 30))
                .then(only("task", Service.of(1, 100)))
                .xml());
    String instance = world.start(id, new World.Run());
    TestEngine engine = world.node();
    TaskService tasks = engine.engine.getTaskService();
    var notes = engine.runtime().createVariableInstanceQuery().variableNameLike("qosbind.meter.%");

    engine.runtime().setVariable(instance, "qosbind.meter.x", instance + " 1 %zz,NaN,acost");
    for (var task : tasks.createTaskQuery().list()) {
      assertThat(notes.count()).isBetween(2L, 4L);
      tasks.complete(task.getId());
    }

    assertThat(notes.count()).isZero();
    assertThat(means(id)).containsEntry("cost", 1.0);
  }

  @Test
  void usersCodeAndTheServicesFindOnlyTheUsersVariables() {
    TestEngine engine = world.node();
    List<Set<String>> seen = new ArrayList<>();
    engine.delegate("look", execution -> seen.add(execution.getVariableNames()));
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(only("task", Service.of(1, 100)))
                .then(person("first"))
                .then(Step.service("look").implementation("camunda:delegateExpression='${look}'"))
                .then(person("second"))
                .xml());
    TaskService tasks = engine.engine.getTaskService();

    var started =
        engine
            .runtime()
            .createProcessInstanceById(id)
            .setVariable("own", 1)
            .executeWithVariablesInReturn();
    seen.add(started.getVariables().keySet());
    seen.add(engine.runtime().getVariables(started.getId()).keySet());
    String task = tasks.createTaskQuery().singleResult().getId();
    seen.add(tasks.getVariables(task).keySet());
    seen.add(tasks.completeWithVariablesInReturn(task, Map.of(), true).keySet());
    complete("second");

    assertThat(seen).hasSize(5).containsOnly(Set.of("own"));
    assertThat(means(id)).containsEntry("responseTime", 100.0);
  }

  @Test
  void aCompletionThatIsRepeatedOnAnotherNodeIsBilledOnce() {
    world.close();
    world = new World(1, 2);
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(only("task", Service.of(1, 100)).implementation(World.EXTERNAL))
                .then(unbound("after", 10))
                .xml());
    world.services.put("after", Service.of(0, 10).failing(1, 10));
    world.start(id, new World.Run());
    ExternalTaskService first = world.nodes.get(0).engine.getExternalTaskService();
    String task = first.fetchAndLock(1, "worker").topic("work", 60_000).execute().get(0).getId();
    assertThatThrownBy(() -> first.complete(task, "worker"))
        .isInstanceOf(UncheckedIOException.class);

    world.services.put("after", Service.of(0, 10));
    world.nodes.get(1).engine.getExternalTaskService().complete(task, "worker");

    assertThat(means(id)).containsEntry("cost", 1.0);
  }

  @Test
  void aTimersRetryIsWorkAndItsFirstWaitIsNot() {
    world.jobQueue = world.person;
    world.retryPause = 300;
    Step timer =
        Step.of("intermediateCatchEvent", "timer")
            .body("<timerEventDefinition><timeDuration>PT1H</timeDuration></timerEventDefinition>");
    Step task = task(Service.of(1, 100).failing(1, 40), Service.of(2, 100));

    String id = run(leastCost(LOOSE).then(timer).then(task), 1);

    assertThat(means(id)).containsEntry("responseTime", 440.0).containsEntry("cost", 3.0);
  }

  @Test
  void aJobThatAnEventStartsHasNotBeenQueuedBefore() {
    Model model =
        leastCost(LOOSE)
            .then(person("approve"))
            .then(only("task", Service.of(1, 100)))
            .eventSubprocess(
                false,
                "<messageEventDefinition messageRef='m'/>",
                unbound("handler", 10).attribute("camunda:asyncBefore='true'"));
    String id =
        world.deploy(model.xml().replace("<process ", "<message id='m' name='m'/><process "));
    world.start(id, new World.Run());

    world.clock.pass(world.person);
    world.node().runtime().correlateMessage("m");
    world.finish();

    assertThat(means(id)).containsEntry("responseTime", 110.0);
  }

  @Test
  void aFailedCompletionDoesNotDisturbOneThatSucceeds() {
    Thread own = Thread.currentThread();
    world
        .node()
        .delegate(
            "race",
            execution -> {
              if (Thread.currentThread() != own) {
                throw new IllegalStateException("down");
              }
              assertThatThrownBy(CompletableFuture.runAsync(() -> complete("approve"))::join)
                  .hasRootCauseMessage("down");
            });
    String id =
        world.deploy(
            leastCost(LOOSE)
                .then(person("approve"))
                .then(
                    only("task", Service.of(1, 100))
                        .implementation("camunda:delegateExpression='${race}'"))
                .xml());
    world.start(id, new World.Run());

    complete("approve");

    assertThat(means(id)).containsEntry("availability", 1.0);
  }

  @Test
  void aCalledInstanceThatThrowsToItsCallerIsNotCancelled() {
    world
        .node()
        .delegate(
            "refuse",
            execution -> {
              throw new BpmnError("refused");
            });
    String called =
        world.deploy(
            leastCost(LOOSE)
                .then(only("task", Service.of(1, 100)))
                .then(
                    Step.service("refuse").implementation("camunda:delegateExpression='${refuse}'"))
                .xml());

    run(
        Model.process("caller")
            .then(call("p"))
            .boundary("<errorEventDefinition/>", unbound("sorry", 500)),
        3);

    assertThat(means(called))
        .containsEntry("availability", 1.0)
        .containsEntry("responseTime", 100.0);
  }
}
