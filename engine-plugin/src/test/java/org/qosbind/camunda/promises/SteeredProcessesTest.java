package org.qosbind.camunda.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.camunda.bpm.engine.ProcessEngineException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.Realised;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** A caller's goals steer the processes that it calls, by the world's own books. */
class SteeredProcessesTest extends PromiseFixture {

  private static Step call(String id, String process) {
    return Step.of("callActivity", id)
        .attribute("calledElement='" + process + "'")
        .extension("<camunda:in businessKey='${execution.processBusinessKey}'/>");
  }

  private static Model caller(String key, String constraint) {
    return Model.process(key)
        .property("qos.weight.cost", "1")
        .property("qos.constraint.c", constraint);
  }

  private String deployInner(Step... steps) {
    Model model = Model.process("inner");
    Stream.of(steps).forEach(model::then);
    return world.deploy(model.xml());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {World.DELEGATE, World.EXTERNAL, World.DELEGATE + " camunda:asyncBefore='true'"})
  void aGoalOnACallerWithoutTasksIsKept(String how) {
    String inner = deployInner(fastOrCheap("task").implementation(how));
    world.deploy(Model.process("middle").then(call("deeper", "inner")).xml());

    String id = run(leastCost("mean responseTime <= 100").then(call("call", "middle")), 100);

    assertThat(world.time(100)).isCloseTo(100, withinPercentage(1));
    assertThat(world.bill(100)).isCloseTo(2, withinPercentage(1));
    ProcessPolicy policy = world.policy(id);
    assertThat(policy.steered()).containsEntry("call/deeper", inner);
    assertThat(policy.realised())
        .containsEntry("responseTime", world.time(100))
        .containsEntry("cost", world.bill(100));
    assertThat(parts(world.realised(id))).containsOnlyKeys("CALLS call/deeper/task");
  }

  @Test
  void eachCallerAndEachPlaceHasItsOwnSharesOfTheSameProviders() {
    String inner = deployInner(fastOrCheap("task"));
    String urgent =
        run(caller("urgent", "mean responseTime <= 60").then(call("call", "inner")), 100);
    assertThat(world.time(100)).isCloseTo(60, withinPercentage(2));
    String twice =
        run(
            caller("twice", "always responseTime <= 200")
                .then(call("first", "inner"))
                .then(call("second", "inner")),
            100);
    assertThat(world.runs.subList(100, 200)).extracting(run -> run.millis).containsOnly(200.0);
    world.run(inner, 50);

    QosBind api = world.node().qosBind();
    assertThat(world.policy(inner).expected().get("responseTime"))
        .isCloseTo(world.time(50), withinPercentage(3));
    assertThat(api.candidates(inner, "task").stream().mapToLong(CandidateState::calls).sum())
        .isEqualTo(350);
    assertThat(api.callers(inner))
        .extracting(ProcessPolicy::processDefinitionId)
        .containsExactlyInAnyOrder(urgent, twice);

    api.drain(inner, "task", "fast");
    assertThat(world.policy(urgent).shares("call/task")).containsEntry("cheap", 1.0);
  }

  @Test
  void anInstanceKeepsOneBindingOverItsTreeAcrossWaitsAndNodes() {
    world.close();
    world = new World(1, 2);
    String inner =
        deployInner(
            Step.of("userTask", "approve"), fastOrCheap("task").implementation(World.EXTERNAL));
    Step own =
        Step.service("own")
            .implementation(World.DELEGATE)
            .candidate("fast", "fast-url cost=3 responseTime=50ms maxShare=60%")
            .candidate("cheap", "cheap-url cost=1 responseTime=150ms maxShare=60%");
    String id =
        run(leastCost("always responseTime <= 200").then(own).then(call("call", "inner")), 30);
    world.restart(0);
    assertThat(world.nodes.get(0).qosBind().callers(inner)).hasSize(1);
    world.run(id, 30);

    assertThat(world.runs).allMatch(run -> run.millis == 200 && run.bill == 4);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.KEPT);
    assertThat(world.realised(id).instances()).isEqualTo(60);
  }

  @Test
  void stepsQueuesAndFailuresInTheCalledProcessAreLearned() {
    world.jobQueue = 40;
    deployInner(unbound("check", 60).attribute("camunda:asyncBefore='true'"), fastOrCheap("task"));

    String id = run(leastCost("mean responseTime <= 200").then(call("call", "inner")), 300);

    assertThat(world.time(200)).isCloseTo(200, withinPercentage(1));
    assertThat(parts(world.realised(id)))
        .containsEntry("STEP call/check", 60.0)
        .containsEntry("QUEUE", 40.0);
    assertThat(world.node().qosBind().history(id))
        .noneMatch(change -> change.reason().contains("more or less than planned"));
  }

  @Test
  void aCalledProcessWithGoalsKeepsThemUnlessItIsSteered() {
    world.deploy(caller("inner", "mean responseTime <= 120").then(fastOrCheap("task")).xml());

    String apart =
        run(
            caller("apart", "mean responseTime <= 1s")
                .then(fastOrCheap("own"))
                .then(call("call", "inner")),
            100);
    assertThat(world.policy(apart).steered()).isEmpty();
    assertThat(world.time(100)).isCloseTo(270, withinPercentage(1));

    run(
        caller("tight", "mean responseTime <= 70")
            .then(call("call", "inner").property("qos.steer", "true")),
        100);
    assertThat(world.time(100)).isCloseTo(70, withinPercentage(2));

    String loose =
        run(
            caller("loose", "mean responseTime <= 1s")
                .then(call("call", "inner").property("qos.steer", "true")),
            100);
    assertThat(world.time(100)).isCloseTo(120, withinPercentage(2));
    assertThat(world.policy(loose).constraints())
        .filteredOn(state -> state.name().equals("call/c"))
        .singleElement()
        .satisfies(state -> assertThat(state.realised().value()).isEqualTo(world.time(100)));
  }

  @Test
  void aCalledProcessThatIsSlowerThanDeclaredCountsAsMeasured() {
    world.services.put("slow-url", Service.of(1, 200));
    world.deploy(
        caller("inner", "mean cost <= 5")
            .then(
                Step.service("task")
                    .implementation(World.DELEGATE)
                    .candidate("only", "slow-url cost=1 responseTime=100ms"))
            .xml());

    run(
        leastCost("mean responseTime <= 270").then(fastOrCheap("own")).then(call("call", "inner")),
        300);

    assertThat(world.time(200)).isCloseTo(270, withinPercentage(1));
  }

  @Test
  void aCalledProcessNamedByAnExpressionCountsAsMeasured() {
    world.services.put("dear-url", Service.of(4, 10));
    world.deploy(
        Model.process("inner")
            .then(
                Step.service("task")
                    .implementation(World.DELEGATE)
                    .candidate("only", "dear-url cost=4"))
            .xml());

    run(
        Model.process("p")
            .property("qos.weight.responseTime", "1")
            .property("qos.constraint.c", "mean cost <= 6")
            .then(fastOrCheap("own"))
            .then(call("call", "${&quot;inner&quot;}")),
        300);

    assertThat(world.bill(200)).isCloseTo(6, withinPercentage(1));
  }

  @Test
  @Tag("database")
  void theCallerFollowsVersionsThatComeLaterAndGoAgainWhileInstancesRun() {
    world.close();
    world = new World(1, 2);
    String id =
        world.deploy(leastCost("mean responseTime <= 200").then(call("call", "inner")).xml());
    world.nodes.forEach(node -> assertThat(node.qosBind().policy(id)).isEmpty());

    String first = deployInner(Step.of("userTask", "approve"), fastOrCheap("task"));
    assertThat(world.policy(id).steered()).containsEntry("call", first);
    world.start(id, new World.Run());

    String second = deployInner(fastOrCheap("x"), fastOrCheap("y"));
    assertThat(world.policy(id).tasks()).containsExactly("call/x", "call/y");
    world.finish();
    world.run(id, 100);
    assertThat(world.time(100)).isCloseTo(200, withinPercentage(3));
    assertThat(world.node().qosBind().history(id))
        .anyMatch(change -> change.reason().contains("a called process changed"));

    assertThat(world.node().runtime().createProcessInstanceQuery().count()).isZero();

    var repository = world.nodes.get(0).engine.getRepositoryService();
    repository.deleteProcessDefinition(second);
    assertThat(world.policy(id).steered()).containsEntry("call", first);
    repository.deleteProcessDefinition(first);
    world.nodes.forEach(TestEngine::round);
    world.nodes.forEach(node -> assertThat(node.qosBind().policy(id)).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"eviction", "called", "caller", "both", "modification"})
  void aWaitingInstanceIsStillSteeredAfter(String operation) {
    Model inner =
        Model.process("inner")
            .property("qos.weight.cost", "1")
            .then(Step.of("userTask", "approve"))
            .then(fastOrCheap("task"));
    Model outer =
        leastCost("always responseTime <= 100")
            .then(call("call", "inner").property("qos.steer", "true"));
    String called = world.deploy(inner.xml());
    String caller = world.deploy(outer.xml());
    World.Run run = new World.Run();
    world.start(caller, run);

    TestEngine node = world.node();
    if (operation.equals("called") || operation.equals("both")) {
      migrate(called, world.deploy(inner.xml()));
    }
    if (operation.equals("caller") || operation.equals("both")) {
      migrate(caller, world.deploy(outer.xml()));
    }
    if (operation.equals("eviction")) {
      node.configuration.getDeploymentCache().discardProcessDefinitionCache();
    }
    node.round();
    if (operation.equals("modification")) {
      node.runtime()
          .createModification(called)
          .startBeforeActivity("task")
          .cancelAllForActivity("approve")
          .processInstanceQuery(
              node.runtime().createProcessInstanceQuery().processDefinitionId(called))
          .execute();
    }
    world.finish();

    assertThat(run.bill).as("the fast candidate, which only the caller needs").isEqualTo(3);
    assertThat(node.runtime().createProcessInstanceQuery().count()).isZero();
  }

  private void migrate(String from, String to) {
    var runtime = world.node().runtime();
    runtime
        .newMigration(runtime.createMigrationPlan(from, to).mapEqualActivities().build())
        .processInstanceQuery(runtime.createProcessInstanceQuery().processDefinitionId(from))
        .execute();
  }

  @Test
  void aCallThatIsBoundToAVersionStaysWithIt() {
    String first = deployInner(fastOrCheap("task"));
    String id =
        world.deploy(
            leastCost("mean responseTime <= 100")
                .then(
                    call("call", "inner")
                        .attribute(
                            "camunda:calledElementBinding='version' camunda:calledElementVersion='1'"))
                .xml());

    deployInner(fastOrCheap("other"));

    assertThat(world.policy(id).steered()).containsEntry("call", first);
    world.run(id, 50);
    assertThat(world.time(50)).isCloseTo(100, withinPercentage(2));
  }

  @Test
  void conditionsAndGroupsHoldWithinASteeredProcess() {
    UnaryOperator<Step> grouped =
        task ->
            task.property("qos.group", "same")
                .property("qos.when.cheap", "${execution.processBusinessKey != null}");
    deployInner(
        grouped.apply(fastOrCheap("x")),
        Step.of("userTask", "approve"),
        grouped.apply(fastOrCheap("y")));

    run(leastCost("mean responseTime <= 200").then(call("call", "inner")), 60);

    assertThat(world.runs).extracting(run -> run.millis).containsOnly(100.0, 300.0);
    assertThat(world.time(60)).isCloseTo(200, withinPercentage(4));
  }

  @Test
  void aProcessThatCallsItselfRuns() {
    String again =
        """
        <sequenceFlow id='again' sourceRef='split' targetRef='self'><conditionExpression>${world.draw(0.3)}</conditionExpression></sequenceFlow>
        <callActivity id='self' calledElement='inner'><extensionElements><camunda:in businessKey='${execution.processBusinessKey}'/></extensionElements></callActivity>""";
    world.deploy(
        Model.process("inner")
            .then(fastOrCheap("task"))
            .then(Step.of("exclusiveGateway", "split").attribute("default='split_end'"))
            .xml()
            .replace("<endEvent", again + "<endEvent"));

    String id = run(leastCost("mean responseTime <= 150").then(call("call", "inner")), 300);

    assertThat(world.policy(id).realised().get("responseTime"))
        .isCloseTo(world.time(world.realised(id).instances()), within(1e-6));
    assertThat(world.policy(id).realised().get("cost"))
        .isCloseTo(world.bill(world.realised(id).instances()), within(1e-6));
  }

  @Test
  void aVersionThatComesWithinATransactionTakesNoEndpointAway() {
    TestEngine engine = world.node();
    engine.delegate(
        "deploying",
        execution ->
            CompletableFuture.runAsync(
                    () -> {
                      deployInner(
                          Step.service("z").candidate("new", "new-url cost=1 responseTime=10ms"));
                      engine.round();
                    })
                .join());
    deployInner(
        fastOrCheap("x").implementation("camunda:delegateExpression='${deploying}'"),
        fastOrCheap("y"),
        fastOrCheap("z"));

    String id = run(leastCost("mean responseTime <= 400").then(call("call", "inner")), 1);

    assertThat(world.policy(id).tasks()).containsExactly("call/z");
    assertThat(world.bill(1)).isBetween(2.0, 6.0);
  }

  @Test
  void everyCallerOfAFileFollowsNewVersions() {
    deployInner(fastOrCheap("task"));
    String first =
        "<process id='first' isExecutable='true'><extensionElements><camunda:properties><camunda:property name='qos.weight.cost' value='1'/></camunda:properties></extensionElements><startEvent id='begin'/></process>";
    String id =
        world.deploy(
            leastCost("mean responseTime <= 100")
                .then(call("call", "inner"))
                .xml()
                .replace("<process ", first + "<process "));

    String second = deployInner(fastOrCheap("other"));

    assertThat(world.policy(id).steered()).containsEntry("call", second);
  }

  @Test
  void aCallerThatSteersNothingStillHasItsBudgetCharged() {
    world.deploy(
        Model.process("inner").property("qos.weight.cost", "1").then(fastOrCheap("task")).xml());

    String id = run(leastCost("total cost <= 10 per day").then(call("call", "inner")), 12);

    assertThat(world.node().qosBind().policy(id)).isEmpty();
    assertThat(world.node().qosBind().budgets(id).get(0).spent()).isEqualTo(12);
  }

  @Test
  void aTagThatTwoVersionsHaveRefusesNoCaller() {
    String tagged =
        Model.process("inner")
            .then(fastOrCheap("task"))
            .xml()
            .replace("isExecutable", "camunda:versionTag='a' isExecutable");
    world.deploy(tagged);
    world.deploy(tagged);

    String id =
        world.deploy(
            leastCost("mean responseTime <= 100")
                .then(
                    call("call", "inner")
                        .attribute(
                            "camunda:calledElementBinding='versionTag' camunda:calledElementVersionTag='a'"))
                .xml());

    assertThat(world.node().qosBind().policy(id)).isEmpty();
  }

  @Test
  void anotherTenantsEndpointsAndChangesStayHidden() {
    TestEngine engine = world.node();
    String inner =
        engine.deploy(
            engine.deployment(Model.process("inner").then(fastOrCheap("task"))).tenantId("b"));
    String id =
        engine.deploy(
            engine
                .deployment(
                    leastCost("mean responseTime <= 100")
                        .then(call("call", "inner").attribute("camunda:calledElementTenantId='b'")))
                .tenantId("a"));
    QosBind api = engine.qosBind();
    api.updateQos(inner, "task", "fast", Map.of("cost", 2.5));
    assertThat(api.changes(id)).hasSize(1);

    engine.engine.getIdentityService().setAuthentication("user", List.of(), List.of("a"));
    try {
      assertThat(api.candidates(id, "call/task"))
          .extracting(CandidateState::endpoint)
          .containsOnly("");
      assertThat(api.changes(id)).isEmpty();
      assertThatThrownBy(() -> api.previewDrain(id, "call/task", "fast", true))
          .isInstanceOf(ProcessEngineException.class);
    } finally {
      engine.engine.getIdentityService().clearAuthentication();
    }
  }
}
