package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.runtime.budget.BudgetSnapshot;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;
import org.qosbind.internal.runtime.testkit.TestNode;

class PacingTest {
  private static final long MINUTE = 60_000;
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  private final AtomicLong now = new AtomicLong(millis("2027-03-01T00:00+01:00"));
  private final Store store = new MemoryStore();
  private QosRuntime runtime;

  private static long millis(String time) {
    return ZonedDateTime.parse(time).toInstant().toEpochMilli();
  }

  private static Model fastestWithin(String budget) {
    return Model.process("paced")
        .property("qos.weight.responseTime", "1")
        .property("qos.constraint.budget", "total cost <= " + budget)
        .then(Step.fastOrCheap("a"));
  }

  private LoadedDefinition startNode(Model model, int version, long seed, boolean measure) {
    InstantSource time = () -> Instant.ofEpochMilli(now.get());
    Tuning tuning =
        TestNode.tuning(seed, 10, measure, 0.02, Duration.ofHours(1), time.withZone(BERLIN));
    runtime = new QosRuntime(tuning, CatalogSource.NONE, Planner::leastBreach);
    runtime.start(store, Threads.DIRECT);
    DefinitionSource source = TestNode.source(model, version);
    return runtime.definitions.get(source.id(), () -> source);
  }

  /** Returns the provider's bill, which is its price times the markup. */
  private double call(LoadedDefinition definition, double markup) {
    String id = TestCalls.pick(definition, "a").candidateId();
    double bill = markup * (id.equals("fast") ? 3 : 1);
    Map<String, Double> reported = markup == 1 ? Map.of() : Map.of("cost", bill);
    definition.router().bill("a", id, List.of()).charge().settle(reported);
    double millis = TestNode.AS_DECLARED.applyAsDouble(id);
    TestCalls.observe(
        definition, "a", id, new Observation(now.get(), millis, Verdict.ANSWER, reported));
    return bill;
  }

  @ParameterizedTest
  @CsvSource({
    "1, true, 75000, 1", "2, false, 75000, 1", "3, true, 60000, 1",
    "4, false, 100000, 1", "5, false, 90000, 1.2", "6, true, 90000, 1.2"
  })
  void aMonthWithADailyCycleDoublingTrafficAndARestartEndsNearlySpent(
      long seed, boolean measure, int limit, double markup) {
    Model model = fastestWithin(limit + " per month").property("qos.arrivalRate", "36/h");
    LoadedDefinition definition = startNode(model, 1, seed, measure);
    Random random = new Random(seed);
    long start = now.get();
    long end = millis("2027-04-01T00:00+02:00");
    long restart = start + 10 * MINUTE * (1000 + random.nextInt(3000));
    double billed = 0;
    for (long time = start; time < end; time += 10 * MINUTE) {
      now.set(time);
      if (time == restart) {
        definition = startNode(model, 1, seed, measure);
      }
      double cycle = 1 + 0.8 * Math.sin(2 * Math.PI * (time - start) / (1440 * MINUTE) + seed);
      double rate = 6 * cycle * (time < (start + end) / 2 ? 1 : 2);
      for (double at = random.nextExponential(); at < rate; at += random.nextExponential()) {
        billed += call(definition, markup);
      }
      runtime.sync.round();
    }

    long policies = definition.policy().record().version();
    System.out.printf("seed %d: %.2f%% spent, %d policies%n", seed, 100 * billed / limit, policies);
    assertThat(billed / limit).isBetween(0.97, 1.0);
    assertThat(definition.router().budgets().snapshots().get(0).spent())
        .isCloseTo(billed, within(1e-3));
    assertThat(policies).isLessThan(150);
  }

  @ParameterizedTest
  @CsvSource({"hour, 60, 10", "day, 1440, 240"})
  void shortPeriodsArePacedAndStartAfresh(String period, int minutes, int stepSeconds) {
    LoadedDefinition definition = startNode(fastestWithin("3600 per " + period), 1, 1, false);
    for (int round = 0; round < 3; round++) {
      double billed = 0;
      for (int step = 0; step < minutes * 60 / stepSeconds; step++) {
        runtime.sync.round();
        for (int i = 0; i < 5; i++) {
          billed += call(definition, 1);
        }
        now.addAndGet(1000L * stepSeconds);
      }
      assertThat(billed / 3600).isBetween(0.97, 1.0);
    }
  }

  @Test
  void trafficCountsAtItsOwnHourEvenIfItIsStoredMuchLater() {
    LoadedDefinition definition = startNode(fastestWithin("100000 per day"), 1, 1, false);
    for (int step = 0; step < 2 * 144; step++) {
      call(definition, 1);
      now.addAndGet(10 * MINUTE);
    }
    runtime.sync.round();

    assertThat(definition.router().budgets().snapshots().get(0).projected())
        .isCloseTo(3 * 144, within(1.0));
  }

  @Test
  void trafficAtAnHourThatHadNoneIsExpectedToGoOn() {
    LoadedDefinition definition = startNode(fastestWithin("100000 per day"), 1, 1, false);
    call(definition, 1);
    now.addAndGet((48 + 8) * 60 * MINUTE);
    for (int minute = 0; minute < 120; minute++) {
      call(definition, 1);
      now.addAndGet(MINUTE);
    }

    BudgetSnapshot state = definition.router().budgets().snapshots().get(0);
    assertThat(state.projected()).isGreaterThan(2 * state.spent());
  }

  @Test
  void aBudgetIsPacedOverWholeBindingsWithinTheirPromise() {
    Model model =
        fastestWithin("7200 per day")
            .property("qos.arrivalRate", "100/h")
            .property("qos.constraint.speed", "always responseTime <= 200")
            .then(Step.fastOrCheap("b"));
    PolicyRecord tooLittle = startNode(model, 1, 1, false).policy().record();

    assertThat(tooLittle.expected().get("cost")).isCloseTo(4, within(1e-6));
    assertThat(tooLittle.constraints())
        .extracting(PolicyRecord.State::holds)
        .containsExactly(false, true);

    now.addAndGet(10 * 60 * MINUTE);
    runtime.sync.round();
    PolicyRecord enough = startNode(model, 2, 1, false).policy().record();
    assertThat(enough.status()).isEqualTo(PolicyRecord.Status.OPTIMAL);
    assertThat(1400 * enough.expected().get("cost")).isBetween(0.95 * 7200, 7200.0);
  }

  @Test
  void twoLimitsOnOneAccountChargeItOnce() {
    Model model =
        fastestWithin("100 per day")
            .property("qos.constraint.looser", "total cost <= 200 per day")
            .property("qos.constraint.monthly", "total cost <= 900 per month");
    LoadedDefinition definition = startNode(model, 1, 1, false);

    double billed = call(definition, 1);
    runtime.sync.round();

    assertThat(definition.router().budgets().snapshots())
        .extracting(BudgetSnapshot::spent)
        .containsExactly(billed, billed, billed);
  }

  @Test
  void aBudgetThatDoesNotBindLeavesThePolicyAlone() {
    LoadedDefinition definition = startNode(fastestWithin("100000 per day"), 1, 1, false);
    for (int step = 0; step < 300; step++) {
      call(definition, 1);
      now.addAndGet(10 * MINUTE);
      runtime.sync.round();
    }
    assertThat(definition.history()).hasSize(1);
  }

  @Test
  void aBudgetThatCannotHoldWarnsAheadAndRunsTheCheapestThatOtherConstraintsAllow() {
    Model model =
        fastestWithin("100 per day")
            .property("qos.arrivalRate", "1/s")
            .property("qos.constraint.speed", "mean responseTime <= 125");
    LoadedDefinition definition = startNode(model, 1, 1, false);

    assertThat(definition.policy().record().status()).isEqualTo(PolicyRecord.Status.LEAST_BREACH);
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("will be overspent"));
    assertThat(definition.policy().shares("a").get("cheap")).isCloseTo(0.75, within(1e-6));
    BudgetSnapshot ahead = definition.router().budgets().snapshots().get(0);
    assertThat(ahead.projected()).isCloseTo(86_400 * 1.5, within(1.0));
    assertThat(ahead.excess()).isZero();

    double billed = 0;
    for (int i = 0; i < 100; i++) {
      billed += call(definition, 1);
    }
    assertThat(definition.router().budgets().snapshots().get(0).excess())
        .isEqualTo(billed - 100)
        .isPositive();
  }

  @ParameterizedTest
  @CsvSource({
    "DAYS, 2027-03-28T12:00+02:00, 2027-03-28T00:00+01:00, 2027-03-29T00:00+02:00",
    "DAYS, 2027-10-31T12:00+01:00, 2027-10-31T00:00+02:00, 2027-11-01T00:00+01:00",
    "MONTHS, 2027-03-31T23:59+02:00, 2027-03-01T00:00+01:00, 2027-04-01T00:00+02:00",
    "HOURS, 2027-10-31T02:30+02:00, 2027-10-31T02:00+02:00, 2027-10-31T02:00+01:00",
    "HOURS, 2027-10-31T02:30+01:00, 2027-10-31T02:00+01:00, 2027-10-31T03:00+01:00",
    "HOURS, 2027-03-28T01:30+01:00, 2027-03-28T01:00+01:00, 2027-03-28T03:00+02:00"
  })
  void periodsEndOnTimeAcrossADaylightSavingChange(
      ChronoUnit unit, String time, String start, String end) {
    now.set(millis(time));
    String period = unit.name().substring(0, unit.name().length() - 1);
    LoadedDefinition definition = startNode(fastestWithin("100 per " + period), 1, 1, false);
    double billed = call(definition, 1);
    runtime.sync.round();

    now.set(millis(end) - 1);
    BudgetSnapshot last = definition.router().budgets().snapshots().get(0);
    assertThat(last.period().start()).isEqualTo(millis(start));
    assertThat(last.period().end()).isEqualTo(millis(end));
    assertThat(last.spent()).isEqualTo(billed);
    now.set(millis(end));
    assertThat(definition.router().budgets().snapshots().get(0).spent()).isZero();
  }
}
