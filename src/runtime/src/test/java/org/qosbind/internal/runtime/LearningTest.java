package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.estimate.Observation;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;

/** Calls are reported as workers report them, so only the estimates can move traffic. */
class LearningTest {
  private static final String TIME = "responseTime";
  private static final long DAY = 86_400_000;

  private final AtomicLong now = new AtomicLong(1_000_000);
  private final TestNode node = new TestNode(new MemoryStore(), now, CatalogSource.NONE);
  private final SplittableRandom random = new SplittableRandom(1);
  private LoadedDefinition definition;

  private void load(Model model, String x, String y) {
    definition =
        node.load(model.then(service("a").candidate("x", "x " + x).candidate("y", "y " + y)), 1);
  }

  private static Model weighing(String attribute) {
    return process("p").property("qos.weight." + attribute, "1");
  }

  private Observation answer(double mean) {
    return answer(mean, 0.4);
  }

  private Observation answer(double mean, double sigma) {
    double millis = mean * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
    return new Observation(now.get(), millis, Verdict.ANSWER, Map.of());
  }

  private Observation bill(double cost) {
    return new Observation(now.get(), Double.NaN, Verdict.ANSWER, Map.of("cost", cost));
  }

  /** Returns how many of the calls went to "x". */
  private int run(int calls, long millisApart, Function<String, Observation> providers) {
    int toX = 0;
    for (int call = 0; call < calls; call++) {
      String id = TestCalls.pick(definition, "a").candidateId();
      toX += id.equals("x") ? 1 : 0;
      TestCalls.observe(definition, "a", id, providers.apply(id));
      if (now.get() / 500 != now.addAndGet(millisApart) / 500) {
        node.runtime.sync.round();
      }
    }
    return toX;
  }

  private double rated(String attribute) {
    return definition.candidates("a").get(0).current().get(attribute);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200, 20_000})
  void aWrongTimeIsLearnedWithinFifteenCallsAndOutlastsAWeekend(int perDay) {
    load(process("p").cheapestWithin(100), "cost=1 responseTime=50", "cost=10 responseTime=80");
    Function<String, Observation> truth = id -> answer(id.equals("x") ? 300 : 80);

    run(15, DAY / perDay, truth);
    assertThat(rated(TIME)).isGreaterThan(200);

    for (int week = 0; week < 10; week++) {
      now.addAndGet(3 * DAY);
      node.runtime.sync.round();
      assertThat(rated(TIME)).isGreaterThan(200);
      assertThat(run(100, DAY / perDay, truth)).isLessThan(20);
    }
    assertThat(definition.history()).hasSizeLessThan(10);
  }

  @Test
  void withRareCallsAnIdleProviderIsSeenToImprove() {
    load(weighing(TIME), "responseTime=50", "responseTime=100");
    run(1000, DAY / 200, id -> answer(id.equals("x") ? 300 : 100));

    run(500, DAY / 200, id -> answer(id.equals("x") ? 50 : 100));

    assertThat(definition.policy().shares("a").get("x")).isGreaterThan(0.9);
  }

  @Test
  void rareCallsShowAvailability() {
    load(weighing("availability"), "availability=99.9%", "availability=99%");
    AtomicLong calls = new AtomicLong();

    int toX =
        run(
            200,
            DAY / 20,
            id ->
                id.equals("x") && calls.incrementAndGet() % 4 == 0
                    ? new Observation(now.get(), 10, Verdict.FAILURE, Map.of())
                    : answer(100));

    assertThat(toX).isLessThan(20);
    assertThat(rated("availability")).isBetween(0.7, 0.9);
  }

  @Test
  void rareCallsShowTheirCost() {
    load(weighing("cost"), "cost=1", "cost=2");

    assertThat(run(200, DAY / 20, id -> bill(id.equals("x") ? 3 : 2))).isLessThan(10);
    assertThat(rated("cost")).isCloseTo(3, withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 40, 2000})
  void slowFirstCallsAreForgottenWithinThirtySecondsOfExploring(int slowCalls) {
    load(weighing(TIME), "responseTime=100", "responseTime=160");
    run(slowCalls, 50, id -> answer(id.equals("x") ? 251 : 160, 0.15));
    assertThat(definition.policy().shares("a").get("x")).isLessThan(0.05);

    run(600, 50, id -> answer(id.equals("x") ? 120 : 160, 0.15));

    assertThat(rated(TIME)).isCloseTo(120, withinPercentage(10));
  }

  @Test
  void aWarmUpThatTrailsOffIsMostlyForgottenByThen() {
    load(weighing(TIME), "responseTime=100", "responseTime=160");
    AtomicLong calls = new AtomicLong();

    run(
        600,
        50,
        id ->
            answer(
                id.equals("x") ? 120 + 500 * Math.pow(0.8, calls.getAndIncrement()) : 160, 0.15));

    assertThat(rated(TIME)).isBetween(120.0, 170.0);
  }

  @Test
  void costsWithAHeavyTailKeepTheirMean() {
    load(
        weighing(TIME).property("qos.constraint.cost", "mean cost <= 2"),
        "cost=3 responseTime=50",
        "cost=1 responseTime=100");
    int calls = 10_000;

    // Pareto with shape 1.8, and the declared means.
    int toX =
        run(
            calls,
            50,
            id ->
                bill(
                    (id.equals("x") ? 3 : 1)
                        * (0.8 / 1.8)
                        * Math.pow(1 - random.nextDouble(), -1 / 1.8)));

    assertThat(1 + 2.0 * toX / calls).isCloseTo(2, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.92, 2})
  void costsWithAHeavyTailKeepTheirMeanThoughDeclaredWrongly(double factor) {
    load(
        weighing(TIME).property("qos.constraint.cost", "mean cost <= 2"),
        "responseTime=50 cost=" + 3 * factor,
        "responseTime=100 cost=" + factor);
    Function<String, Observation> truth =
        id -> bill((id.equals("x") ? 3 : 1) * Math.exp(1.5 * random.nextGaussian() - 1.125));
    run(150_000, 10, truth);

    assertThat(1 + 2.0 * run(20_000, 10, truth) / 20_000).isCloseTo(2, withinPercentage(2));
  }

  @Test
  void failuresOfASlowProviderAreWeighedAgainstTheAnswersOfTheirTime() {
    load(weighing("availability"), "availability=99.5% responseTime=15000", "availability=98%");
    run(1000, 100, id -> answer(15_000));
    AtomicLong calls = new AtomicLong();

    // Three failures within two seconds, and hardly a call when their wait is over.
    run(
        400,
        100,
        id ->
            calls.incrementAndGet() < 20 && calls.get() % 6 == 0
                ? new Observation(now.get(), 10, Verdict.FAILURE, Map.of())
                : answer(15_000));
    run(20, 1000, id -> answer(15_000));

    assertThat(rated("availability")).isGreaterThan(0.99);
  }
}
