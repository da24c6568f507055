package org.qosbind.camunda.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Stream;
import org.camunda.bpm.engine.ManagementService;
import org.camunda.bpm.engine.RuntimeService;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.Realised;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Each constraint is kept, broken or too few to tell, by what instances really come to. */
class RealisedStateTest extends PromiseFixture {

  /** Both candidates are the same, so that no plan can change the outcome. */
  private Step task(Service truth) {
    Step task = task(Service.of(1, 50), Service.of(1, 50));
    world.services.replaceAll((endpoint, declared) -> truth);
    return task;
  }

  @Test
  void aMeanGoesFromTooFewToKeptToBrokenAndBack() {
    String id =
        world.deploy(
            leastCost("mean responseTime <= 110")
                .then(task(Service.of(1, 100).varying(0.2)))
                .xml());
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.TOO_FEW);
    assertThat(world.realised(id).value()).isNaN();
    assertThat(world.realised(id).since()).isEmpty();
    world.run(id, 29);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.TOO_FEW);

    world.run(id, 371);
    Realised kept = world.realised(id);
    assertThat(kept.state()).isEqualTo(Realised.State.KEPT);
    assertThat(kept.instances()).isEqualTo(400);
    assertThat(kept.uncertainty()).isCloseTo(2 * 20 / Math.sqrt(400), withinPercentage(15));

    world.services.replaceAll((endpoint, service) -> Service.of(1, 200));
    world.run(id, 100);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.BROKEN);
    assertThat(world.policy(id).warnings())
        .anyMatch(
            text ->
                text.matches(
                    "qos.constraint.c .* is broken: 12.* over 500 instances.*calls of 'task' 12.*"));

    world.services.replaceAll((endpoint, service) -> Service.of(1, 100));
    world.run(id, 300);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.KEPT);
    assertThat(world.policy(id).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"200, KEPT", "130, BROKEN"})
  void aPercentageHasItsQuantile(int bound, Realised.State state) {
    String id =
        run(
            leastCost("90% responseTime <= " + bound).then(task(Service.of(1, 100).varying(0.4))),
            500);

    Realised realised = world.realised(id);
    double[] times = world.runs.stream().mapToDouble(run -> run.millis).sorted().toArray();
    assertThat(realised.value()).isCloseTo(times[449], withinPercentage(1));
    assertThat(realised.shareWithin())
        .isCloseTo(world.mean(500, run -> run.millis <= bound ? 1 : 0), within(1e-9));
    assertThat(realised.state()).isEqualTo(state);
  }

  @Test
  void oneInstanceBreaksAlways() {
    String id = run(leastCost("always responseTime <= 100").then(task(Service.of(1, 100))), 40);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.KEPT);

    world.services.replaceAll((endpoint, service) -> Service.of(1, 101));
    world.run(id, 1);

    assertThat(world.realised(id).state()).isEqualTo(Realised.State.BROKEN);
    assertThat(world.realised(id).value()).isEqualTo(101);
  }

  @Test
  void theWorstRouteCounts() {

    String detour =
        """
        <sequenceFlow id='rare' sourceRef='split' targetRef='detour'><conditionExpression>${world.draw(0.2)}</conditionExpression></sequenceFlow>
        <serviceTask id='detour' %s/>"""
            .formatted(World.DELEGATE);
    Model model =
        leastCost("route responseTime <= 120")
            .then(task(Service.of(1, 50)))
            .then(Step.of("exclusiveGateway", "split").attribute("default='split_end'"));
    String id = world.deploy(model.xml().replace("<endEvent", detour + "<endEvent"));
    world.services.put("detour", Service.of(0, 100));
    world.run(id, 300);

    assertThat(world.time(300)).isLessThan(80);
    assertThat(world.realised(id).value()).isEqualTo(150);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.BROKEN);
  }

  @Test
  void aBudgetHasWhatItHasSpent() {
    String id = run(leastCost("total cost <= 30 per month").then(task(Service.of(1, 50))), 30);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.KEPT);

    world.run(id, 1);

    assertThat(world.realised(id).state()).isEqualTo(Realised.State.BROKEN);
    assertThat(world.realised(id).value()).isEqualTo(31);
    assertThat(world.realised(id).instances()).isEqualTo(31);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mean", "95%"})
  @Tag("database")
  void stuckAndCancelledInstancesOnlyMakeItWorse(String scope) {
    String id =
        run(
            leastCost(scope + " responseTime <= 110")
                .then(task(Service.of(1, 100)).implementation(World.EXTERNAL)),
            100);
    RuntimeService runtime = world.node().runtime();

    for (int i = 0; i < 50; i++) {
      runtime.deleteProcessInstance(world.start(id, new World.Run()), "at once");
    }
    List<String> stuck = Stream.generate(() -> world.start(id, new World.Run())).limit(25).toList();
    world.clock.pass(10);
    assertThat(world.realised(id).value()).isEqualTo(100);
    assertThat(world.realised(id).instances()).isEqualTo(100);

    world.clock.pass(990);
    for (int step = 0; step < 2; step++) {
      Realised realised = world.realised(id);
      assertThat(realised.state()).isEqualTo(Realised.State.BROKEN);
      assertThat(realised.unfinished()).isEqualTo(25);
      assertThat(realised.value())
          .isEqualTo(scope.equals("mean") ? (100 * 100 + 25 * 1000) / 125 : 1000);
      runtime.deleteProcessInstancesIfExists(stuck, "late", false, true, false);
    }
  }

  @Test
  @Tag("database")
  void aJobWithoutRetriesIsAFailureBeforeItsInstanceEnds() {
    String id =
        run(
            leastCost("mean availability >= 95%")
                .then(task(Service.of(1, 50)).attribute("camunda:asyncBefore='true'")),
            100);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.KEPT);

    ManagementService jobs = world.node().engine.getManagementService();
    for (int i = 0; i < 25; i++) {
      jobs.setJobRetries(
          jobs.createJobQuery()
              .processInstanceId(world.start(id, new World.Run()))
              .singleResult()
              .getId(),
          0);
    }

    assertThat(world.realised(id).value()).isEqualTo(0.8);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.BROKEN);
  }

  @ParameterizedTest
  @CsvSource({"work, KEPT", "wall, BROKEN"})
  void instancesThatWaitForAPersonAreLateOnlyByTheWall(String clock, Realised.State state) {
    world.person = 10;
    String id =
        run(
            leastCost("mean responseTime <= 1s")
                .property("qos.clock", clock)
                .then(task(Service.of(1, 50)))
                .then(Step.of("userTask", "approve")),
            100);

    for (int i = 0; i < 20; i++) {
      world.start(id, new World.Run());
    }
    world.clock.pass(60_000);

    assertThat(world.realised(id).state()).isEqualTo(state);
  }

  @ParameterizedTest
  @ValueSource(strings = {"job", "called process"})
  void anInstanceIsLateWhereverItIsStuckAndStaysSoWhenCancelled(String where) {
    world.deploy(
        Model.process("inner").then(Step.service("work").implementation(World.EXTERNAL)).xml());
    Step stuck =
        where.equals("job")
            ? unbound("step", 1).attribute("camunda:asyncBefore='true'")
            : Step.of("callActivity", "call").attribute("calledElement='inner'");
    String id =
        world.deploy(
            leastCost("always responseTime <= 200")
                .then(task(Service.of(1, 100)))
                .then(stuck)
                .xml());
    String instance = world.start(id, new World.Run());

    world.clock.pass(900);
    assertThat(world.realised(id).value()).isEqualTo(1000);
    world.node().runtime().deleteProcessInstance(instance, "late");

    assertThat(world.realised(id).value()).isEqualTo(1000);
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.BROKEN);
  }

  @Test
  void theInstancesThatEndFirstNeitherKeepNorLoosenABound() {
    String approval =
        """
      <sequenceFlow id='half' sourceRef='split' targetRef='approve'><conditionExpression>${world.draw(0.5)}</conditionExpression></sequenceFlow>
      <userTask id='approve'><extensionElements><camunda:properties>
        <camunda:property name='qos.fixed' value='cost=10'/>
      </camunda:properties></extensionElements></userTask>""";
    Model model =
        Model.process("p")
            .property("qos.weight.responseTime", "1")
            .property("qos.constraint.c", "mean cost <= 7")
            .then(fastOrCheap("task"))
            .then(Step.of("exclusiveGateway", "split").attribute("default='split_end'"));
    String id = world.deploy(model.xml().replace("<endEvent", approval + "<endEvent"));

    for (int i = 0; i < 300; i++) {
      world.start(id, new World.Run());
      if (i % 20 == 0) {
        world.node().round();
      }
    }

    assertThat(world.realised(id).state()).isEqualTo(Realised.State.TOO_FEW);
    assertThat(world.policy(id).shares("task").get("fast")).isCloseTo(0.5, within(0.01));
  }
}
