package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** What called processes spend, in their callers' budgets. The engine refuses to overspend. */
class CalledBudgetTest {
  private static final Instant MIDNIGHT = Instant.parse("2027-03-10T00:00:00Z");
  private static final String ERROR = "<errorEventDefinition camunda:errorCodeVariable='code'/>";
  private static final AtomicInteger KEYS = new AtomicInteger();

  private static TestEngine engine;

  private final AtomicLong billed = new AtomicLong();

  @BeforeAll
  static void start() {
    engine = TestEngine.builder().plugin(p -> p.setRefuseOverBudget(true)).build();
  }

  @AfterAll
  static void stop() {
    engine.close();
  }

  @BeforeEach
  void openBooks() {
    ClockUtil.setCurrentTime(Date.from(MIDNIGHT));
    engine.delegate(
        "provider",
        execution ->
            billed.addAndGet(execution.getVariable("qosCandidate").equals("fast") ? 3 : 1));
    engine.delegate(
        "dearer",
        execution -> {
          QosReport.value("cost", 5);
          billed.addAndGet(5);
        });
  }

  @AfterEach
  void returnToThePresent() {
    ClockUtil.reset();
  }

  private static Model process() {
    return Model.process("paying" + KEYS.incrementAndGet());
  }

  /** A process that would rather be fast. Its own task costs 3 or 1. */
  private static Model caller(String budget) {
    return process()
        .property("qos.weight.responseTime", "1")
        .property("qos.constraint.money", "total cost <= " + budget)
        .then(Step.fastOrCheap("own").implementation("camunda:delegateExpression='${provider}'"));
  }

  /** It declares 3, and reports 5. */
  private static Step dearer() {
    return Step.service("a")
        .implementation("camunda:delegateExpression='${dearer}'")
        .candidate("only", "url cost=3 responseTime=1s");
  }

  private static Step external(String topic) {
    return dearer().implementation("camunda:type='external' camunda:topic='" + topic + "'");
  }

  private static Step fee() {
    return Step.of("task", "fee").property("qos.fixed", "cost=20");
  }

  private static Step call(String key) {
    return Step.of("callActivity", "call").attribute("calledElement='" + key + "'");
  }

  private static Step call(Model called) {
    engine.deploy(called);
    return call(called.key());
  }

  private static Model withGoals() {
    return process().property("qos.weight.cost", "1");
  }

  private static BudgetState state(String definition) {
    return engine.qosBind().budgets(definition).get(0);
  }

  @Test
  void reportsAndFixedStepsCountThroughPlainProcessesAndExpressions() {
    Model inner = withGoals().then(dearer()).then(fee());
    engine.deploy(inner);
    Model plain = process().then(call("${true ? &quot;" + inner.key() + "&quot; : 0}"));
    String id = engine.deploy(caller("1000000 per day").then(call(plain)));

    engine.start(id, 2);
    engine.runtime().startProcessInstanceByKey(inner.key());

    assertThat(state(id).spent()).isEqualTo(2 * (3 + 5 + 20));
  }

  @Test
  void aCallKeepsItsFixedPriceOnlyIfNothingInReachHasOne() {
    Model free = process().then(Step.of("task", "nothing"));
    Map<Model, Integer> prices =
        Map.of(
            free,
            100,
            process().then(call(free)),
            100,
            process().then(call(process().then(fee()))),
            20,
            process().then(call(withGoals().then(dearer()))),
            5,
            process()
                .property("qos.weight.responseTime", "1")
                .then(Step.service("a").candidate("only", "url responseTime=1s")),
            100);
    prices.forEach(
        (called, price) -> {
          String id =
              engine.deploy(
                  caller("1000000 per day").then(call(called).property("qos.fixed", "cost=100")));
          engine.start(id);
          assertThat(state(id).spent()).isEqualTo(3.0 + price);
        });
  }

  @Test
  void aBudgetThatBothNameIsChargedOnce() {
    Model inner =
        withGoals()
            .property("qos.constraint.money", "total cost <= 1000000 per day in both")
            .then(dearer())
            .then(fee());
    Model outer =
        caller("1000000 per day in both")
            .property("qos.constraint.own", "total cost <= 2000000 per day")
            .then(call(inner));
    String id = engine.deploy(outer);

    engine.start(id);
    engine.round();

    assertThat(engine.qosBind().budgets(id))
        .extracting(BudgetState::spent)
        .containsExactly(28.0, 28.0);
    assertThat(state(id).sharedAs()).contains("both");
    assertThat(state(id).spentByProcess()).isEqualTo(Map.of(outer.key(), 3.0, inner.key(), 25.0));
  }

  @Test
  void eachFetchOfACalledExternalTaskCountsAndItsReportSettles() {
    String id =
        engine.deploy(caller("1000000 per day").then(call(withGoals().then(external("called")))));
    ExternalTaskService tasks = engine.engine.getExternalTaskService();
    engine.start(id);
    assertThat(state(id).spent()).isEqualTo(3);

    String task = tasks.fetchAndLock(1, "w").topic("called", 1000).execute().get(0).getId();
    tasks.handleFailure(task, "w", "injected", 1, 0);
    tasks.fetchAndLock(1, "w").topic("called", 1000).execute();
    assertThat(state(id).spent()).isEqualTo(9);

    tasks.complete(task, "w", Map.of(), Map.of("qosReport.cost", 10));
    assertThat(state(id).spent()).isEqualTo(16);
  }

  @Test
  void aCalledTaskIsRefusedForItsCallersBudget() {
    for (Step task : List.of(dearer(), external("refused"))) {
      String id =
          engine.deploy(
              caller("3 per day")
                  .then(call(withGoals().then(task)))
                  .boundary(ERROR, Step.waiting("held")));

      String instance = engine.start(id);

      assertThat(engine.runtime().getVariable(instance, "code")).isEqualTo(BudgetState.ERROR_CODE);
      assertThat(state(id).spent()).isIn(1.0, 3.0);
    }
  }

  /** Unpaced, the 400 instances are planned at 2,400 and cost 3,200. */
  @ParameterizedTest
  @CsvSource({"false, false", "true, false", "false, true"})
  void aCallerMakesUpForACalledProcessThatReportsHigherPrices(
      boolean byExpression, boolean shared) {
    String budget = "2600 per day" + (shared ? " in pair" : "");
    Model inner = withGoals().then(dearer());
    engine.deploy(
        shared ? inner.property("qos.constraint.money", "total cost <= " + budget) : inner);
    Step call = call(byExpression ? "${&quot;" + inner.key() + "&quot;}" : inner.key());
    String id = engine.deploy(caller(budget).property("qos.arrivalRate", "400/day").then(call));

    for (int step = 0; step < 100; step++) {
      ClockUtil.setCurrentTime(Date.from(MIDNIGHT.plusSeconds(864L * step + 432)));
      engine.start(id, 4);
      engine.round();
    }

    System.out.printf("%d of 2600 spent%n", billed.get());
    assertThat(billed.get()).isBetween(2500L, 2600L);
    assertThat(state(id).spent()).isEqualTo(billed.doubleValue());
    assertThat(
            engine.qosBind().candidates(id, "own").stream().mapToLong(CandidateState::calls).sum())
        .isEqualTo(400);
  }

  /** At 1 or 3 a call and 2 for the fee, the 400 instances cost from 1,200 to 2,000. */
  @ParameterizedTest
  @CsvSource({"''", "' in tree'"})
  void aCallerWithoutTasksPacesTheProcessThatItSteers(String name) {
    Model inner =
        process()
            .then(Step.fastOrCheap("a").implementation("camunda:delegateExpression='${provider}'"))
            .then(Step.of("task", "fee").property("qos.fixed", "cost=2"));
    Step call = call(process().then(call(inner))).property("qos.fixed", "cost=100");
    String id =
        engine.deploy(
            process()
                .property("qos.weight.responseTime", "1")
                .property("qos.constraint.money", "total cost <= 1600 per day" + name)
                .then(call));

    for (int step = 0; step < 100; step++) {
      ClockUtil.setCurrentTime(Date.from(MIDNIGHT.plusSeconds(864L * step + 432)));
      engine.start(id, 4);
      engine.round();
    }

    assertThat(state(id).spent()).isEqualTo(billed.get() + 800.0).isBetween(0.95 * 1600, 1600.0);
  }

  @Test
  void aSteeredExternalTaskIsChargedOnceAndRefusedAsItStarts() {
    String id =
        engine.deploy(
            process()
                .property("qos.constraint.money", "total cost <= 5 per day")
                .then(call(process().then(external("steered"))))
                .boundary(ERROR, Step.waiting("held")));
    engine.start(id);
    engine.engine.getExternalTaskService().fetchAndLock(1, "w").topic("steered", 1000).execute();

    assertThat(engine.runtime().getVariable(engine.start(id), "code"))
        .isEqualTo(BudgetState.ERROR_CODE);
    assertThat(state(id).spent()).isEqualTo(3);
  }
}
