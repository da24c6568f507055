package org.qosbind.camunda.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.Realised;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Promises that a plan of the calls alone would break, judged by the world's own books. */
class KeptPromisesTest extends PromiseFixture {

  @ParameterizedTest
  @ValueSource(strings = {"mean", "always"})
  void synchronousBranchesAddUp(String scope) {
    run(
        leastCost(scope + " responseTime <= 250")
            .parallel(fastOrCheap("x"), fastOrCheap("y"), fastOrCheap("z")),
        200);

    assertThat(world.time(200)).isCloseTo(250, withinPercentage(1));
    assertThat(world.bill(200)).isCloseTo(7, withinPercentage(1));
  }

  @Test
  void aStepWithoutAnnotationsCounts() {
    String id =
        run(
            leastCost("mean responseTime <= 250")
                .then(unbound("check", 150))
                .then(fastOrCheap("task")),
            400);

    assertThat(world.time(300)).isCloseTo(250, withinPercentage(1));
    assertThat(world.bill(300)).isCloseTo(2, withinPercentage(1));
    assertThat(world.policy(id).constraints().get(0).value()).isCloseTo(250, withinPercentage(1));
  }

  @Test
  @Tag("slow")
  void theQueueBeforeTwoWorkersCounts() {
    Step task =
        task(Service.of(1, 250).varying(0.2), Service.of(3, 100).varying(0.2))
            .implementation(World.EXTERNAL);
    String id = world.deploy(leastCost("mean responseTime <= 250").then(task).xml());

    world.runWithWorkers(id, 4000, 190, 2);
    // Neighbours in a queue share their wait, so 3,000 instances leave an error of about 2%.
    assertThat(world.time(3000)).isCloseTo(250, withinPercentage(5));
    Realised realised = world.realised(id);
    assertThat(realised.value()).isCloseTo(world.time(realised.instances()), withinPercentage(0.1));
    assertThat(parts(realised)).containsOnlyKeys("CALLS task", "QUEUE task");
  }

  @Test
  @Tag("slow")
  void timeOutsBeforeAFailoverCount() {
    Step task =
        task(Service.of(1, 50).failing(0.2, 10_000), Service.of(3, 100))
            .property("qos.failover", "true")
            .property("qos.timeout", "20s");
    run(leastCost("mean responseTime <= 200").then(task), 10_000);
    // Only one instance in a hundred may time out, so 9,000 of them leave an error of 5%.
    assertThat(world.time(9000)).isBetween(170.0, 220.0);
  }

  @ParameterizedTest
  @CsvSource({"3, mean cost <= 1.5, 1.9", "1.1, '', 1.1", "3, mean availability >= 99%, 1.9"})
  void failedCallsAreBilled(double fallbackPrice, String constraint, double least) {
    Step task =
        task(Service.of(1, 50).failing(0.3, 50), Service.of(fallbackPrice, 50))
            .property("qos.failover", "true");
    String id = run(leastCost(constraint).then(task), 3000);

    assertThat(world.bill(2500)).isCloseTo(least, withinPercentage(4));
    assertThat(world.policy(id).expected().get("cost")).isCloseTo(least, withinPercentage(5));
    if (!constraint.isEmpty()) {
      assertThat(world.realised(id).state())
          .isEqualTo(constraint.contains("cost") ? Realised.State.BROKEN : Realised.State.KEPT);
    }
  }

  @Test
  @Tag("slow")
  void reportedCostsWithAHeavyTailKeepTheirMean() {
    Step task = task(Service.of(1, 150), Service.of(3, 50));
    world.services.put("b-url", Service.of(3.4, 50).reportingPrices(1));
    run(
        Model.process("p")
            .property("qos.weight.responseTime", "1")
            .property("qos.constraint.c", "mean cost <= 2")
            .then(task),
        20_000);
    assertThat(world.bill(15_000)).isCloseTo(2, withinPercentage(3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"job", "worker", "loop"})
  void repeatsOfEveryKindMakeACheapCandidateDear(String kind) {
    Step task = task(Service.of(1, 50).failing(0.3, 50), Service.of(1.1, 50));
    world.asBpmnError = kind.equals("loop");
    String xml =
        switch (kind) {
          case "job" -> leastCost("").then(task.attribute("camunda:asyncBefore='true'")).xml();
          case "worker" -> leastCost("").then(task.implementation(World.EXTERNAL)).xml();
          default -> loopingBack(leastCost("").then(task));
        };
    String id = world.deploy(xml);
    world.run(id, 600);

    assertThat(world.bill(300)).isCloseTo(1.1, withinPercentage(1.5));
    assertThat(world.policy(id).expected().get("cost")).isCloseTo(1.1, withinPercentage(1.5));
  }

  @Test
  @Tag("slow")
  void aRetryDrawnInTheModelIsNotCountedTwice() {
    world.asBpmnError = true;
    Step task = task(Service.of(1, 50).failing(0.3, 50), Service.of(3, 50));
    String id = world.deploy(loopingBack(leastCost("mean responseTime <= 100").then(task)));
    world.run(id, 1500);

    assertThat(world.policy(id).expected().get("cost"))
        .isCloseTo(world.bill(1500), withinPercentage(6));
    assertThat(world.bill(1000)).isCloseTo(1.9, withinPercentage(6));
    assertThat(world.policy(id).realised().get("availability")).isEqualTo(1);
  }

  private static String loopingBack(Model model) {
    return model
        .xml()
        .replace(
            "<endEvent",
            "<boundaryEvent id='failed' attachedToRef='task'><errorEventDefinition/></boundaryEvent><sequenceFlow id='again' sourceRef='failed' targetRef='task'/><endEvent");
  }

  @Test
  void aJobThatIsRetriedPaysForItsEarlierTasksAgain() {
    Step dear =
        Step.service("dear")
            .implementation(World.DELEGATE + " camunda:asyncBefore='true'")
            .candidate("only", "dear-url cost=10");
    world.services.put("dear-url", Service.of(10, 10));
    run(
        leastCost("").then(dear).then(task(Service.of(1, 50).failing(0.3, 50), Service.of(3, 50))),
        500);

    assertThat(world.bill(300)).isCloseTo(13, withinPercentage(1));
  }

  @Test
  void speedThatCannotHelpIsNotBought() {
    String id =
        run(
            leastCost("mean responseTime <= 100")
                .then(unbound("slow", 400))
                .then(fastOrCheap("task")),
            200);

    assertThat(world.bill(100)).isEqualTo(1);
    ProcessPolicy policy = world.policy(id);
    assertThat(policy.status()).isEqualTo(ProcessPolicy.Status.LEAST_BREACH);
    assertThat(policy.constraints().get(0).value()).isCloseTo(550, withinPercentage(1));
    assertThat(policy.warnings())
        .anyMatch(text -> text.contains("400 ms without its calls") && text.contains("'slow'"))
        .anyMatch(text -> text.contains("is broken") && text.contains("step 'slow' 400"));
  }

  @Test
  void aBranchThatWaitsForASlowerOneStaysCheap() {
    Step slow = unbound("slow", 200).implementation(World.EXTERNAL);
    run(
        leastCost("mean responseTime <= 300")
            .parallel(slow, fastOrCheap("beside").implementation(World.EXTERNAL))
            .then(fastOrCheap("after")),
        400);

    assertThat(world.time(300)).isCloseTo(300, withinPercentage(1));
    assertThat(world.bill(300)).isCloseTo(3, withinPercentage(1.5));
  }

  @Test
  @Tag("slow")
  void timeThatIsGivenBackIsSpentOnCheaperCalls() {
    String id =
        run(
            leastCost("mean responseTime <= 250")
                .then(unbound("check", 1000))
                .then(fastOrCheap("task")),
            2000);
    world.services.put("check", Service.of(0, 175));
    world.run(id, 700);
    assertThat(world.time(500)).isCloseTo(250, withinPercentage(1));
    assertThat(world.realised(id).state()).isEqualTo(Realised.State.KEPT);

    world.services.put("check", Service.of(0, 20));
    world.run(id, 300);
    assertThat(world.bill(200)).isEqualTo(1);
  }

  @Test
  void aShortOutageOfTheJobExecutorDoesNotMakeABoundHopeless() {
    world.jobQueue = 5;
    String id =
        run(
            leastCost("mean responseTime <= 100")
                .then(fastOrCheap("task").attribute("camunda:asyncBefore='true'")),
            300);
    world.jobQueue = 60_000;
    world.run(id, 8);

    world.jobQueue = 5;
    world.run(id, 400);

    assertThat(world.time(300)).isLessThan(110);
  }
}
