package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.Map;
import java.util.Random;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** No call goes to a candidate whose condition does not hold. */
class EligibilityTest extends RuleFixture {
  private static final Step X_IN_EU = task("a").property("qos.when.x", IN_EU);
  private static final Step ALL_IN_EU =
      X_IN_EU.property("qos.when.y", IN_EU).property("qos.when.z", IN_EU);

  @Test
  void deploymentNamesBadSyntaxAndUnknownCandidates() {
    Step task = task("a").property("qos.when.x", "${region ==}").property("qos.when.w", IN_EU);

    assertThatThrownBy(() -> engine.deploy(model().then(task)))
        .hasMessageContaining("task 'a', qos.when.x: the expression cannot be read")
        .hasMessageContaining("qos.when.w: 'w' is no candidate");
  }

  @Test
  void withNoEligibleCandidateTheTaskFailsAndNoProviderIsBlamed() {
    Step task = X_IN_EU.property("qos.when.y", "${region}").property("qos.when.z", BROKEN);
    definition = engine.deploy(model().then(task));

    assertThatThrownBy(() -> startIn("US"))
        .hasMessageContaining("task 'a': no candidate is eligible: qos.when.x is false")
        .hasMessageContaining("qos.when.y gives a String, not a boolean")
        .hasMessageContaining("qos.when.z fails with");
    assertThat(received).isEmpty();
    assertCounts(engine, "x", 0, 0);
  }

  @Test
  void aCandidateThatWasLongIneligibleTakesNoBurst() {
    Model half = model().property("qos.constraint.good", "mean reputation >= 2");
    try (TestEngine node = providers.engine().plugin(plugin -> plugin.setMeasure(false)).build()) {
      String id = node.deploy(half.then(X_IN_EU.implementation(Step.service("a").attributes())));
      for (int i = 0; i < 80; i++) {
        node.runtime().startProcessInstanceById(id, Map.of("region", i < 70 ? "US" : "EU"));
      }

      assertThat(node.calls.candidates("a").subList(0, 70)).doesNotContain("x");
      assertThat(Collections.frequency(node.calls.candidates("a"), "x")).isBetween(4, 6);
    }
  }

  @Test
  void thePlanLearnsHowOftenACandidateIsEligible() {
    definition = engine.deploy(model().then(X_IN_EU));
    assertThat(shareOfX()).isEqualTo(1);

    for (int i = 0; i < 80; i++) {
      startIn(i % 4 == 0 ? "EU" : "US");
    }
    engine.round();

    assertThat(shareOfX()).isCloseTo(0.25, within(0.05));
    received.clear();
    for (int i = 0; i < 20; i++) {
      startIn("EU");
    }
    assertThat(providersCalled()).as("x takes all the calls that it may").containsOnly("x");
  }

  private double shareOfX() {
    return engine.qosBind().policy(definition).orElseThrow().shares("a").get("x");
  }

  @Test
  void aModelThatCannotBePlannedKeepsItsConditions() {
    try (TestEngine plain = TestEngine.builder().onDatabaseOf(engine).withoutPlugin().build()) {
      definition = plain.deploy(model().property("qos.weight.nonsense", "1").then(X_IN_EU));
    }

    onEightThreads(12, i -> startIn("US"));

    assertThat(engine.qosBind().policy(definition).orElseThrow().status())
        .isEqualTo(ProcessPolicy.Status.FALLBACK);
    assertThat(providersCalled()).containsOnly("y", "z");
  }

  @Test
  void anExternalRetryWithNoEligibleCandidateWaitsAsAnIncident() {
    var tasks = engine.engine.getExternalTaskService();
    definition = engine.deploy(model().then(ALL_IN_EU.implementation(EXTERNAL)));
    String instance = startIn("EU");
    String task = fetchAll().get(0).getId();
    engine.runtime().setVariable(instance, "region", "US");

    tasks.handleFailure(task, "worker", "down", 3, 0);

    assertThat(engine.runtime().createIncidentQuery().singleResult().getIncidentMessage())
        .contains("no candidate is eligible");
    ClockUtil.offset(1000L);
    tasks.setRetries(task, 1);
    assertThat(fetchAll()).isEmpty();
    engine.runtime().setVariable(instance, "region", "EU");
    tasks.setRetries(task, 1);
    assertThat(fetchAll()).singleElement().matches(locked -> locked.getTopicName().equals("y"));
  }

  @Test
  void aRetryAfterARolledBackCompletionLeavesACandidateThatIsNoLongerEligible() {
    var tasks = engine.engine.getExternalTaskService();
    Step task = X_IN_EU.implementation(EXTERNAL).extension(listener("end", BROKEN));
    definition = engine.deploy(model().then(task));
    String instance = startIn("EU");
    String id = fetchAll().get(0).getId();
    assertThatThrownBy(() -> tasks.complete(id, "worker")).hasMessageContaining("nobody");
    engine.runtime().setVariable(instance, "region", "US");

    tasks.handleFailure(id, "worker", "could not complete", 3, 0);

    assertThat(tasks.createExternalTaskQuery().singleResult().getTopicName()).isEqualTo("y");
  }

  @Test
  void holdsOnEightThreadsThroughFailoverRetriesProbesAndExploration() {
    Random random = new Random(7);
    fails =
        request -> {
          // Cool-downs end, so that ejected candidates are probed.
          providers.pass(2000);
          return random.nextDouble() < (request.provider().equals("y") ? 0.7 : 0.3);
        };
    Step second = task("b").property("qos.when.y", IN_EU).attribute(ASYNC);
    try (TestEngine exploring = exploringNode()) {
      for (String promise : new String[] {"mean cost <= 18", "always cost <= 18"}) {
        definition =
            exploring.deploy(
                model()
                    .property("qos.constraint.limit", promise)
                    .then(X_IN_EU.property("qos.failover", "true").attribute(ASYNC))
                    .then(second));
        onEightThreads(40, i -> startIn(i % 2 == 0 ? "EU" : "US"));
        drain(exploring);
      }
    }

    assertThat(instances()).isZero();
    assertThat(received.stream().filter(request -> request.region().equals("US")))
        .hasSizeGreaterThan(80)
        .noneMatch(request -> request.provider().equals(request.task().equals("a") ? "x" : "y"));
    assertThat(providersCalled()).contains("x", "y", "z");
  }

  private TestEngine exploringNode() {
    return node(providers.engine().plugin(plugin -> plugin.setExplorationShare(0.2f)));
  }
}
