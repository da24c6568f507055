package org.qosbind.camunda;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** The tasks of a group use one provider within an instance. */
class GroupTest extends RuleFixture {
  private static final String RACING = ASYNC + " camunda:exclusive='false'";

  private static Step member(String id) {
    return task(id).property("qos.group", "booking");
  }

  private static Step failingOver(String id) {
    return member(id).property("qos.failover", "true");
  }

  private Model mixed() {
    return model().property("qos.constraint.good", "mean reputation >= 2");
  }

  private static void signal(TestEngine node, String activity) {
    var waiting = node.runtime().createExecutionQuery().activityId(activity).list();
    waiting.forEach(execution -> node.runtime().signal(execution.getId()));
  }

  /** From an instance's first success on, all its requests must have gone to that provider. */
  private void assertOneProviderFromTheFirstSuccess() {
    for (List<Request> requests : served.stream().collect(groupingBy(Request::instance)).values()) {
      Request first = requests.get(0);
      assertThat(
              received.stream()
                  .filter(request -> request.instance().equals(first.instance()))
                  .dropWhile(request -> !request.equals(first)))
          .isNotEmpty()
          .allMatch(request -> request.provider().equals(first.provider()));
      assertThat(requests).allMatch(request -> request.provider().equals(first.provider()));
    }
  }

  @Test
  void aGroupWithoutACommonCandidateIsRefused() {
    Step other = Step.service("b").candidate("w", "w cost=1").property("qos.group", "booking");

    assertThatThrownBy(() -> engine.deploy(model().then(member("a")).then(other)))
        .hasMessageContaining("booking");
  }

  @Test
  void movesAsAWholeBeforeItsFirstSuccessAndNeverAfterIt() {
    fails = request -> request.provider().equals(request.task().equals("a") ? "x" : "y");
    start(model().then(failingOver("a")).then(waiting("w")).then(failingOver("b")));

    assertThatThrownBy(() -> signal(engine, "w")).hasMessageContaining("y is down");

    assertThat(providersCalled()).containsExactly("x", "y", "y");
  }

  @Test
  void anUnrelatedBranchDoesNotKeepItFromMoving() {
    fails = request -> request.provider().equals("x");
    start(model().parallel(failingOver("a").attribute(ASYNC), waiting("w")).then(member("b")));

    engine.runJobs();
    signal(engine, "w");

    assertThat(providersCalled()).containsExactly("x", "y", "y");
  }

  @Test
  void aSuccessThatWasRolledBackStillTiesItOnAnotherNode() {
    fails = request -> request.provider().equals(request.task().equals("a") ? "x" : "y");
    start(model().then(failingOver("a").attribute(ASYNC)).then(member("b")));
    assertThat(runJob(engine)).isFalse();
    fails = request -> false;

    try (TestEngine other = otherNode()) {
      assertThat(runJob(other)).isTrue();
    }

    assertThat(providersCalled()).containsExactly("x", "y", "y", "y", "y");
  }

  @Test
  void heedsTheConditionsOfLaterTasksAndFailsIfItsCandidateBecomesIneligible() {
    Step confirm = member("b").property("qos.when.x", IN_EU);
    definition = engine.deploy(model().then(member("a")).then(waiting("w")).then(confirm));
    startIn("US");
    signal(engine, "w");
    engine.runtime().setVariable(startIn("EU"), "region", "US");

    assertThatThrownBy(() -> signal(engine, "w"))
        .hasMessageContaining("task 'b': the group 'booking' is tied to 'x'")
        .hasMessageContaining("qos.when.x is false");
    assertThat(providersCalled()).containsExactly("y", "y", "x");
  }

  @Test
  void externalTasksMoveOnlyBeforeTheFirstCompletion() {
    var tasks = engine.engine.getExternalTaskService();
    start(
        model()
            .then(member("a").implementation(EXTERNAL))
            .then(member("b").implementation(EXTERNAL)));
    tasks.handleFailure(fetchAll().get(0).getId(), "worker", "down", 3, 0);
    ClockUtil.offset(1000L);
    tasks.complete(fetchAll().get(0).getId(), "worker");
    tasks.handleFailure(fetchAll().get(0).getId(), "worker", "down", 3, 0);
    ClockUtil.offset(2000L);

    assertThat(fetchAll()).singleElement().matches(task -> task.getTopicName().equals("y"));
  }

  @Test
  void parallelExternalTasksStayTogether() {
    var tasks = engine.engine.getExternalTaskService();
    start(
        mixed()
            .parallel(member("a").implementation(EXTERNAL), member("b").implementation(EXTERNAL)));
    var both = fetchAll();
    tasks.handleFailure(both.get(0).getId(), "worker", "down", 3, 0);
    ClockUtil.offset(1000L);

    assertThat(List.of(both.get(0), fetchAll().get(0)))
        .allMatch(task -> task.getTopicName().equals(both.get(1).getTopicName()));
  }

  @Test
  void aBranchDoesNotMoveWhileAnotherIsCalling() {
    var management = engine.engine.getManagementService();
    start(mixed().parallel(member("a").attribute(RACING), failingOver("b").attribute(RACING)));
    String other = management.createJobQuery().activityId("b").singleResult().getId();
    fails =
        request -> {
          if (request.task().equals("a")) {
            CompletableFuture.runAsync(() -> management.executeJob(other))
                .exceptionally(failure -> null)
                .join();
          }
          return request.task().equals("b");
        };

    management.executeJob(management.createJobQuery().activityId("a").singleResult().getId());

    assertThat(providersCalled()).hasSize(2).containsOnly(served.element().provider());
  }

  @Test
  void holdsOnEightThreadsAndTwoNodesAndAcrossARestart() {
    Random random = new Random(7);
    fails = request -> random.nextDouble() < 0.25;
    for (String promise : List.of("mean cost <= 27", "always cost <= 27")) {
      Model model =
          mixed()
              .property("qos.constraint.limit", promise)
              .parallel(failingOver("a").attribute(RACING), failingOver("b").attribute(RACING))
              .then(waiting("w"))
              .then(failingOver("c").attribute(ASYNC));
      engine.start(engine.deploy(model), 20);
    }
    try (TestEngine other = otherNode()) {
      drain(engine, other);
    }
    try (TestEngine restarted = otherNode()) {
      signal(restarted, "w");
      drain(restarted);
    }

    assertThat(instances()).isZero();
    assertThat(served.stream().map(Request::provider)).contains("x", "y");
    assertOneProviderFromTheFirstSuccess();
  }

  @Test
  void aMoveKeepsAPromiseForTheWholeGroupOnEightThreads() {
    Random random = new Random(7);
    fails = request -> request.provider().equals("x") && random.nextDouble() < 0.3;
    // For the first task alone, z would be the best substitute.
    Step reserve =
        Step.service("a")
            .implementation(task("a").attributes() + " " + ASYNC)
            .candidate("x", "x cost=1 reputation=1")
            .candidate("y", "y cost=3 reputation=1")
            .candidate("z", "z cost=2 reputation=1")
            .property("qos.group", "booking")
            .property("qos.failover", "true");
    definition =
        engine.deploy(
            model()
                .property("qos.constraint.limit", "always cost <= 5")
                .then(reserve)
                .then(failingOver("b")));
    engine.start(definition, 30);

    drain(engine);

    assertThat(instances()).isZero();
    assertThat(providersCalled()).containsOnly("x", "y");
    assertOneProviderFromTheFirstSuccess();
  }
}
