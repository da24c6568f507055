package org.qosbind.internal.runtime.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.Steering;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.testkit.Step;
import org.qosbind.internal.runtime.testkit.TestNode;

class CallTest {
  private final AtomicLong now = new AtomicLong(1_000_000);
  private final TestNode node = new TestNode(new MemoryStore(), now, CatalogSource.NONE);
  private final TestCalls.Instance instance = new TestCalls.Instance();

  private LoadedDefinition load(Step task) {
    return node.load(
        process("p")
            .property("qos.weight.cost", "1")
            .property("qos.constraint.budget", "total cost <= 9000 per day")
            .then(task),
        1);
  }

  private LoadedDefinition twoCandidates() {
    return load(service("a").candidate("x", "x cost=1 capacity=1/h").candidate("y", "y cost=2"));
  }

  private static double spent(LoadedDefinition definition) {
    return definition.router().budgets().snapshots().get(0).spent();
  }

  @Test
  void eachReasonOutweighsAllThatFollowIt() {
    // The better a candidate is by cost, the graver the reason against it.
    LoadedDefinition definition =
        load(
            service("a")
                .candidate("closed", "u cost=1 maxShare=0")
                .candidate("drained", "u cost=2")
                .candidate("ejected", "u cost=3")
                .candidate("full", "u cost=4 capacity=1/h")
                .candidate("free", "u cost=5"));
    Steering steering = new Steering(definition, "a", "drained");
    steering.apply(steering.drain(true), node.runtime, "");
    eject(definition, "ejected");
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("full");

    assertThat(retry(definition)).isEqualTo("free");
    assertThat(retry(definition, "free")).isEqualTo("full");
    assertThat(retry(definition, "full", "free")).as("it failed, but has room").isEqualTo("free");
    assertThat(
            TestCalls.waiting(definition, "a", "free", List.of("full"), 0)
                .failover(instance, choice -> {})
                .choice()
                .candidateId())
        .isEqualTo("ejected");
    assertThat(
            TestCalls.waiting(definition, "a", "free", List.of("full", "ejected"), 0)
                .failover(instance, choice -> {}))
        .isNull();
  }

  private void eject(LoadedDefinition definition, String candidate) {
    for (int i = 0; i < 5; i++) {
      TestCalls.observe(
          definition,
          "a",
          candidate,
          new Observation(now.incrementAndGet(), 1, Verdict.FAILURE, Map.of()));
    }
  }

  private static String retry(LoadedDefinition definition, String... failed) {
    return TestCalls.retry(definition, "a", List.of(failed)).candidateId();
  }

  @Test
  void anAbandonedCallGivesBackItsPriceAndItsCapacity() {
    LoadedDefinition definition = twoCandidates();
    Call call = TestCalls.call(definition, "a");
    call.charge();
    assertThat(spent(definition)).isEqualTo(1);

    call.abandon();

    assertThat(spent(definition)).isZero();
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("x");
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("y");
  }

  @Test
  void aCandidateThatTheTaskCannotBeShownKeepsItsCapacity() {
    LoadedDefinition definition = twoCandidates();
    Call failed = TestCalls.waiting(definition, "a", "y", List.of(), now.get());

    assertThat(
            failed.failover(
                instance,
                choice -> {
                  throw new IllegalStateException("an input fails");
                }))
        .isNull();

    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("x");
  }

  @Test
  void aCallThatIsResumedAfterARollbackCountsOnce() {
    LoadedDefinition definition = twoCandidates();
    Call fetched = definition.router().resume("a", "task", TestCalls.call(definition, "a").state());
    fetched.start();
    fetched.charge();
    CallState stored = fetched.state();

    for (int report = 0; report < 2; report++) {
      Call resumed = definition.router().resume("a", "task", stored);
      resumed.end(Verdict.ANSWER);
      resumed.close(Map.of("cost", 7.0));
    }

    assertThat(definition.candidates("a").get(0).calls()).isOne();
    assertThat(spent(definition)).isEqualTo(7);
  }
}
