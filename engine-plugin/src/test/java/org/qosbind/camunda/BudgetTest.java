package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.support.Digest;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Two nodes on one database. Only the second refuses calls that would overspend. */
class BudgetTest {
  private static final Instant NOON = Instant.parse("2027-03-10T12:00:00Z");
  private static final String ERROR = "<errorEventDefinition camunda:errorCodeVariable='code'/>";
  private static final AtomicInteger KEYS = new AtomicInteger();
  private static TestEngine lenient;
  private static TestEngine strict;

  private final AtomicLong billed = new AtomicLong();
  private final AtomicLong calls = new AtomicLong();

  /** Nodes that draw blocks of ids from the database collide. */
  private static TestEngine.Builder node() {
    return TestEngine.builder()
        .configure(c -> c.setIdGenerator(() -> UUID.randomUUID().toString()));
  }

  @BeforeAll
  static void startNodes() {
    lenient = node().build();
    strict = node().onDatabaseOf(lenient).plugin(p -> p.setRefuseOverBudget(true)).build();
  }

  @AfterAll
  static void stopNodes() {
    strict.close();
    lenient.close();
  }

  @BeforeEach
  void openBooks() {
    travel(Duration.ZERO);
    lenient.delegate("provider", this::provide);
    strict.delegate("provider", this::provide);
  }

  @AfterEach
  void returnToThePresent() {
    ClockUtil.reset();
  }

  private static void travel(Duration fromNoon) {
    ClockUtil.setCurrentTime(Date.from(NOON.plus(fromNoon)));
  }

  /** Bills every call. Each seventh fails, and each fifth gets a discount, which it reports. */
  private void provide(DelegateExecution execution) {
    long number = calls.incrementAndGet();
    int price = execution.getVariable("qosCandidate").equals("fast") ? 3 : 1;
    if (number % 5 == 0) {
      QosReport.value("cost", --price);
    }
    billed.addAndGet(price);
    if (number % 7 == 0) {
      throw new IllegalStateException("injected");
    }
  }

  private static Model budget(int limit) {
    return Model.process("budget" + KEYS.incrementAndGet())
        .property("qos.weight.responseTime", "1")
        .property("qos.constraint.money", "total cost <= " + limit + " per month");
  }

  private static Step delegate() {
    return Step.fastOrCheap("a").implementation("camunda:delegateExpression='${provider}'");
  }

  private static Step external(String topic) {
    return Step.service("a")
        .implementation("camunda:type='external' camunda:topic='" + topic + "'")
        .candidate("only", "url cost=3 responseTime=1s");
  }

  private static BudgetState state(TestEngine node, String definition) {
    return node.qosBind().budgets(definition).get(0);
  }

  private static List<LockedExternalTask> fetch(TestEngine node, String topic, int most) {
    return node.engine
        .getExternalTaskService()
        .fetchAndLock(most, "w")
        .topic(topic, 1000)
        .execute();
  }

  private static long refused(String definition) {
    return strict
        .runtime()
        .createProcessInstanceQuery()
        .processDefinitionId(definition)
        .variableValueEquals("code", BudgetState.ERROR_CODE)
        .count();
  }

  /** One round for each node to store what it has, and one to take in the other's. */
  private void afterRounds(BooleanSupplier condition) {
    List.of(lenient, strict, lenient, strict).forEach(TestEngine::round);
    assertThat(condition.getAsBoolean()).isTrue();
  }

  private static void inEightThreads(int times, Function<Integer, Object> work) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      List<Callable<Object>> all =
          IntStream.range(0, times).<Callable<Object>>mapToObj(i -> () -> work.apply(i)).toList();
      for (Future<Object> done : threads.invokeAll(all)) {
        done.get();
      }
    } finally {
      threads.shutdown();
    }
  }

  private static Object startDespiteFailure(TestEngine node, String definition) {
    try {
      return node.start(definition);
    } catch (IllegalStateException e) {
      return assertThat(e).hasMessage("injected");
    }
  }

  @Test
  void nodesAndVersionsAgreeWithTheProvidersBooksAndStartAfreshNextMonth() throws Exception {
    Model model = budget(5000).then(delegate().property("qos.failover", "true"));
    List<String> versions = List.of(lenient.deploy(model), lenient.deploy(model));

    inEightThreads(
        400, i -> startDespiteFailure(i % 2 == 0 ? lenient : strict, versions.get(i / 2 % 2)));

    assertThat(calls.get()).isGreaterThan(400);
    for (TestEngine node : List.of(lenient, strict)) {
      for (String version : versions) {
        afterRounds(() -> state(node, version).spent() == billed.doubleValue());
        afterRounds(
            () -> node.qosBind().policy(version).orElseThrow().shares("a").get("cheap") > 0.999);
      }
    }
    try (TestEngine restarted = node().onDatabaseOf(lenient).build()) {
      assertThat(state(restarted, restarted.deploy(model)).spent()).isEqualTo(billed.doubleValue());
    }
    travel(Duration.ofDays(30));
    assertThat(state(lenient, versions.get(0)).spent()).isZero();
    afterRounds(
        () ->
            lenient.qosBind().policy(versions.get(0)).orElseThrow().shares("a").get("fast")
                > 0.999);
  }

  @Test
  void eightThreadsNeverOverspendWhereCallsAreRefused() throws Exception {
    String id = strict.deploy(budget(100).then(delegate()).boundary(ERROR, Step.waiting("held")));

    inEightThreads(200, i -> startDespiteFailure(strict, id));

    assertThat(billed.get()).isBetween(98L, 100L);
    assertThat(state(strict, id).spent()).isEqualTo(billed.doubleValue());
    assertThat(refused(id)).isEqualTo(200 - calls.get());
    assertThat(
            strict.qosBind().candidates(id, "a").stream().mapToLong(CandidateState::failures).sum())
        .isEqualTo(calls.get() / 7);
  }

  @RepeatedTest(15)
  void workersAreNotGivenTasksThatWouldOverspend() throws Exception {
    String topic = "few" + KEYS.get();
    String id =
        strict.deploy(budget(30).then(external(topic)).boundary(ERROR, Step.waiting("held")));
    strict.start(id, 16);

    inEightThreads(16, i -> calls.addAndGet(fetch(strict, topic, 2).size()));
    calls.addAndGet(fetch(strict, topic, 16).size());

    assertThat(calls.get()).isEqualTo(10);
    assertThat(refused(id)).isEqualTo(6);
    strict.start(id);
    assertThat(refused(id)).isEqualTo(7);
    assertThat(strict.qosBind().candidates(id, "a").get(0).failures()).isZero();
  }

  @Test
  void onlyCallsThatReachedAWorkerAreSpent() {
    String id = lenient.deploy(budget(100).then(external("work")));
    lenient.runtime().deleteProcessInstance(lenient.start(id), "cancelled");
    lenient.start(id);
    assertThat(state(lenient, id).spent()).isZero();

    fetch(lenient, "work", 1);
    travel(Duration.ofMinutes(1));
    String task = fetch(lenient, "work", 1).get(0).getId();
    assertThat(state(lenient, id).spent()).isEqualTo(6);
    ExternalTaskService otherNode = strict.engine.getExternalTaskService();
    otherNode.complete(task, "w", Map.of(), Map.of("qosReport.cost", 2));

    afterRounds(() -> state(lenient, id).spent() == 5);
  }

  @Test
  void aBudgetThatCannotHoldIsDeployedAndReportsItsExcessWithFixedCosts() {
    String id =
        lenient.deploy(
            budget(20)
                .property("qos.arrivalRate", "1/s")
                .then(Step.of("task", "fee").property("qos.fixed", "cost=2"))
                .then(Step.fastOrCheap("a")));
    assertThat(state(lenient, id).projected()).isGreaterThan(20);

    lenient.start(id, 10);

    assertThat(state(lenient, id).spent()).isEqualTo(30);
    assertThat(state(lenient, id).excess()).isEqualTo(10);
  }

  @Test
  void aBudgetOnAPoolIsChargedLikeOneOnItsProcess() {
    Model model =
        budget(100)
            .then(Step.of("task", "fee").property("qos.fixed", "cost=2"))
            .then(Step.fastOrCheap("a"));
    String pool =
        "<collaboration id='all'><participant id='pool' processRef='%s' camunda:modelerTemplate='t'>$2</participant></collaboration>$1";
    String xml =
        model
            .xml()
            .replaceFirst(
                "(<process [^>]*>)(<extensionElements>.*?</extensionElements>)",
                pool.formatted(model.key()));
    assertThat(xml).containsSubsequence("<participant", "total cost", "<process");
    String id = lenient.deploy(lenient.deployment().addString("pool.bpmn", xml));

    lenient.start(id, 1);

    assertThat(state(lenient, id).spent()).isEqualTo(5);
  }

  @Test
  void spendingIsKeptByTenantAndGoesWithItsProcess() {
    Model model = budget(100).then(Step.fastOrCheap("a"));
    // The other node may still be storing what earlier tests have spent.
    String rows = "QOSBIND_DOCUMENT where SCOPE_ = 'budget-" + Digest.of("ours", model.key()) + "'";
    String ours = lenient.deploy(lenient.deployment(model).tenantId("ours"));
    String theirs = lenient.deploy(lenient.deployment(model).tenantId("theirs"));
    afterRounds(() -> lenient.database.count(rows) == 0);
    lenient.start(ours);
    afterRounds(() -> lenient.database.count(rows) == 1);
    assertThat(state(lenient, ours).spent()).isEqualTo(3);
    assertThat(state(lenient, theirs).spent()).isZero();

    lenient.reset();

    lenient.sweep();
    afterRounds(() -> lenient.database.count(rows) == 0);
    String again = lenient.deploy(lenient.deployment(model).tenantId("ours"));
    assertThat(state(lenient, again).spent()).isZero();
  }

  @Test
  void anUnknownTimeZoneStopsTheStart() {
    assertThatThrownBy(() -> TestEngine.builder().plugin(p -> p.setTimeZone("Berlin")).build())
        .hasMessageContaining("timeZone: 'Berlin' is no time zone");
  }
}
