package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.runtime.testkit.Step;

/** Capacities and share limits in a real engine, by the providers' own counts. */
class ProviderLimitsTest extends CallFixture {
  private static final int THREADS = 8;
  private static final Step EXTERNAL =
      service("a")
          .implementation("camunda:type='external' camunda:topic='${qosEndpoint}'")
          .candidate("x", "x-url cost=1 capacity=2/d")
          .candidate("y", "y-url cost=2");

  @AutoClose("shutdown")
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  /** A task whose providers each fail a share of their calls. In a row, that would eject them. */
  private Step flaky(Map<String, Double> chances) {
    Map<Object, Integer> counts = new ConcurrentHashMap<>();
    engine.delegate(
        "flaky",
        (DelegateExecution execution) -> {
          providers.execute(execution);
          Object endpoint = execution.getVariable("qosEndpoint");
          int calls = counts.merge(endpoint, 1, Integer::sum);
          if (chances.containsKey(endpoint) && calls % Math.round(1 / chances.get(endpoint)) == 0) {
            throw new IllegalStateException("injected");
          }
        });
    return service("a")
        .implementation("camunda:delegateExpression='${flaky}'")
        .property("qos.failover", "true");
  }

  private void startOnEachThread(int instances) throws Exception {
    Callable<Object> work = Executors.callable(() -> engine.start(definition, instances));
    for (Future<Object> done : threads.invokeAll(Collections.nCopies(THREADS, work))) {
      done.get();
    }
  }

  private int calls(String candidate) {
    return Collections.frequency(providers.called, candidate + "-url");
  }

  @Test
  void burstsWithFailoversSpillOverAndFillNoProviderBeyondItsCapacity() throws Exception {
    Step task =
        flaky(Map.of("x-url", 0.1, "y-url", 0.1))
            .candidate("x", "x-url cost=1 capacity=20/s")
            .candidate("y", "y-url cost=2 capacity=10/s")
            .candidate("z", "z-url cost=3");
    definition = engine.deploy(model().then(task));

    for (int second = 0; second < 3; second++) {
      providers.called.clear();
      startOnEachThread(5);
      providers.pass(999);
      startOnEachThread(2);
      providers.pass(1001);
      assertThat(List.of(calls("x"), calls("y"))).containsExactly(20, 10);
    }

    assertThat(instances()).isZero();
    assertThat(engine.qosBind().candidates(definition, "a")).allMatch(c -> c.excessCalls() == 0);
  }

  @Test
  void whenAllAreFullTheCallsGoOutAndTheExcessIsCounted() throws Exception {
    Step task =
        flaky(Map.of())
            .candidate("x", "x-url cost=1 capacity=10/min")
            .candidate("y", "y-url cost=2 capacity=20/min");
    definition = engine.deploy(model().then(task));

    startOnEachThread(6);

    assertThat(calls("x") + calls("y")).isEqualTo(48);
    assertThat(state(engine, "a", "x").excessCalls()).isEqualTo(calls("x") - 10);
    assertThat(state(engine, "a", "y").excessCalls()).isEqualTo(calls("y") - 20);
  }

  @Test
  void shareLimitsHoldOverAllCallsThoughFailoversAddToThem() throws Exception {
    Step task =
        flaky(Map.of("x-url", 0.25))
            .candidate("x", "x-url cost=1 availability=75%")
            .candidate("y", "y-url cost=0.5 maxShare=20%")
            .candidate("z", "z-url cost=3")
            .candidate("m", "m-url cost=4 minShare=10%");
    definition = engine.deploy(model().then(task));

    startOnEachThread(60);

    double all = providers.called.size();
    assertThat(all).isGreaterThan(500);
    assertThat((double) calls("y")).isBetween(0.15 * all, 0.2 * all + 2);
    assertThat((double) calls("m")).isGreaterThan(0.1 * all - 4);
  }

  @Test
  void aCapHoldsAmongBindingsThoughSubstitutesAddToIt() throws Exception {
    Step task =
        flaky(Map.of("x-url", 0.2))
            .candidate("x", "x-url cost=1 responseTime=50ms availability=80%")
            .candidate("y", "y-url cost=0.5 responseTime=50ms maxShare=20%")
            .candidate("z", "z-url cost=3 responseTime=50ms");
    definition =
        engine.deploy(model().property("qos.constraint.c", "always responseTime <= 1s").then(task));

    startOnEachThread(40);

    assertThat(providers.called).hasSizeGreaterThan(320);
    assertThat((double) calls("y")).isLessThan(0.2 * providers.called.size() + 10);
  }

  @Test
  void aSpillKeepsAlways() throws Exception {
    Step task =
        flaky(Map.of())
            .candidate("x", "x-url cost=1 responseTime=50ms capacity=5/min")
            .candidate("slow", "slow-url cost=2 responseTime=5s")
            .candidate("y", "y-url cost=3 responseTime=60ms capacity=5/min");
    definition =
        engine.deploy(model().property("qos.constraint.c", "always responseTime <= 1s").then(task));

    startOnEachThread(2);

    assertThat(List.of(calls("x"), calls("y"), calls("slow"))).containsExactly(11, 5, 0);
    assertThat(state(engine, "a", "x").excessCalls()).isEqualTo(6);
  }

  @Test
  void aSpillKeepsConditionsAndGroups() throws Exception {
    Step first =
        flaky(Map.of())
            .property("qos.group", "g")
            .candidate("x", "x-url cost=1 capacity=4/min")
            .candidate("no", "no-url cost=2")
            .property("qos.when.no", "${false}")
            .candidate("y", "y-url cost=3");
    Step second =
        service("b")
            .implementation("camunda:delegateExpression='${flaky}'")
            .property("qos.group", "g")
            .candidate("x", "x2-url cost=1 capacity=1/min")
            .candidate("no", "no-url cost=2")
            .candidate("y", "y2-url cost=3");
    definition = engine.deploy(model().then(first).then(second));

    startOnEachThread(2);

    assertThat(List.of(calls("x"), calls("x2"), calls("y"), calls("y2"), calls("no")))
        .containsExactly(4, 4, 12, 12, 0);
    assertThat(state(engine, "b", "x").excessCalls()).isEqualTo(3);
  }

  @Test
  void aStatedRateThatTheCapacitiesCannotCarryIsRefused() {
    Step task = service("a").candidate("x", "x-url cost=1 capacity=5/s");

    assertThatThrownBy(() -> engine.deploy(model().property("qos.arrivalRate", "6/s").then(task)))
        .hasMessageContaining("capacity");
  }

  @Test
  void aCancelledExternalTaskFreesItsRoomUnlessAWorkerHadIt() {
    String fetched = start(model().then(EXTERNAL));
    engine.engine.getExternalTaskService().fetchAndLock(1, "w").topic("x-url", 1000).execute();
    String waiting = engine.start(definition);

    engine.runtime().deleteProcessInstances(List.of(fetched, waiting), null, true, false);
    engine.start(definition, 3);

    assertThat(List.of(waitingAt("x-url"), waitingAt("y-url"))).containsExactly(1L, 2L);
  }

  @Test
  void anExpiredLockCountsAsOneCallAndHoldsNoMore() {
    start(model().then(EXTERNAL));
    var tasks = engine.engine.getExternalTaskService();
    tasks.fetchAndLock(1, "w").topic("x-url", 1000).execute();
    ClockUtil.offset(5000L);
    tasks.fetchAndLock(1, "w").topic("x-url", 1000).execute();

    engine.start(definition, 2);

    assertThat(List.of(waitingAt("x-url"), waitingAt("y-url"))).containsExactly(1L, 2L);
  }

  private long waitingAt(String topic) {
    return engine
        .engine
        .getExternalTaskService()
        .createExternalTaskQuery()
        .topicName(topic)
        .count();
  }
}
