package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Model.process;

import java.util.Collections;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Promises over 10,000 instances, timed on the providers' own clock, with exploration on. */
class PromisesTest {
  private static final int RUNS = 10_000;

  /** 1% of the runs, and four standard errors. */
  private static final long MOST_MISSES = 140;

  private final Providers providers = new Providers();

  @AutoClose
  private final TestEngine engine =
      providers.engine().plugin(p -> p.setExplorationShare(0.02f)).build();

  private String definition;

  private void deploy(Model model, ToLongFunction<String> millis) {
    engine.delegate(
        "timed",
        execution -> {
          String candidate = (String) execution.getVariable("qosCandidate");
          providers.call(candidate);
          providers.pass(millis.applyAsLong(candidate));
        });
    for (String task : new String[] {"a", "b"}) {
      model.then(
          Step.fastOrCheap(task)
              .implementation("camunda:delegateExpression='${timed}'")
              .property("qos.failover", "true"));
    }
    definition = engine.deploy(model.property("qos.weight.cost", "1"));
  }

  private static Model promising(String constraint) {
    return process("p").property("qos.constraint.promise", constraint);
  }

  private static long declared(String candidate) {
    return candidate.equals("fast") ? 50 : 150;
  }

  private long[] run(int instances) {
    long[] millis = new long[instances];
    for (int i = 0; i < instances; i++) {
      long start = providers.millis();
      engine.start(definition);
      millis[i] = providers.millis() - start;
      if (i % 100 == 99) {
        // The clock outruns the background thread. An update makes that catch up.
        engine.qosBind().updateQos(definition, "a", "fast", Map.of("cost", 3.0));
      }
    }
    return millis;
  }

  @Test
  void alwaysIsNeverBrokenThroughAnOutageAndItsProbes() {
    Model model = promising("always responseTime <= 200");
    deploy(
        model.property("qos.constraint.speed", "mean responseTime <= 180"), PromisesTest::declared);

    LongSummaryStatistics before = LongStream.of(run(4000)).summaryStatistics();
    providers.down.add("cheap");
    long[] during = run(2000);
    providers.down.clear();
    long[] after = run(RUNS - 6000);

    assertThat(before.getMax()).isEqualTo(200);
    assertThat(before.getAverage()).isBetween(179.0, 180.1);
    assertThat(LongStream.of(during).max()).hasValue(100);
    assertThat(LongStream.of(after).max()).hasValue(200);
    ProcessPolicy policy = engine.qosBind().policy(definition).orElseThrow();
    assertThat(policy.substitutions()).isPositive();
    assertThat(policy.breachingSubstitutions()).isZero();
  }

  @Test
  void aPercentageIsUsedUpAndHolds() {
    deploy(promising("99% responseTime <= 200"), PromisesTest::declared);

    assertThat(LongStream.of(run(RUNS)).filter(millis -> millis > 200).count())
        .isBetween(60L, MOST_MISSES);
  }

  @Test
  void aPercentageHoldsWhereOnlyTheSpreadWouldBreakIt() {
    SplittableRandom random = new SplittableRandom(1);
    // Log-normal around the declared means, by which two cheap calls would be well within the
    // bound.
    deploy(
        promising("99% responseTime <= 600"),
        candidate -> {
          double sigma = candidate.equals("fast") ? 0.2 : 0.8;
          return Math.round(
              declared(candidate) * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2));
        });
    run(500);
    providers.called.clear();

    long misses = LongStream.of(run(RUNS)).filter(millis -> millis > 600).count();

    assertThat(misses).isLessThanOrEqualTo(MOST_MISSES);
    assertThat(Collections.frequency(providers.called, "cheap")).isGreaterThan(RUNS / 5);
  }
}
