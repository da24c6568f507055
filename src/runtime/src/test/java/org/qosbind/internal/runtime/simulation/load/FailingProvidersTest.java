package org.qosbind.internal.runtime.simulation.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.PolicySnapshot;

/** Single faults of providers, judged by the providers' own counts. */
class FailingProvidersTest {
  private static Run.Result run(Setup setup) {
    return new Run(setup, Balancer.Kind.QOSBIND, 1).finish();
  }

  private static Setup evenly(Scenario scenario, int seconds) {
    return scenario.setup.with(Setup.even(20, seconds));
  }

  private static long refused(Run.Result result, double from, double to) {
    return result.count("a", from, to, reply -> reply.verdict().suggestsAnother());
  }

  @ParameterizedTest
  @EnumSource(names = {"RATE_LIMIT", "RETRY_AFTER"})
  void aRateLimitIsUsedAndSeldomHit(Scenario scenario) {
    Run run =
        new Run(
            evenly(scenario, 120).with(Setup.Goal.cheapestWithin(1000)), Balancer.Kind.QOSBIND, 1);
    Run.Result result = run.finish();

    assertThat(result.answers("a", 0, 120)).isGreaterThan((long) (0.85 * 15 * 120));
    assertThat(refused(result, 0, 120)).isLessThan((long) (0.05 * 20 * 120));
    PolicySnapshot policy = ((Plugin) run.balancer).policy();
    assertThat(policy.shares("a").get("a")).isBetween(0.6, 0.9);
    assertThat(policy.warnings()).singleElement().asString().contains("'a' throttles calls");
  }

  @Test
  void aLimitThatIsLiftedIsFound() {
    Run.Result result =
        run(
            Scenario.pair(
                    () ->
                        Service.steady(50)
                            .but(0, 60, Service.steady(50).throttling(5, 1000, false)))
                .with(Setup.even(20, 200)));

    assertThat(result.answers("a", 190, 200)).isGreaterThan(190);
  }

  @ParameterizedTest
  @CsvSource({"20, 20", "86400, 300"})
  void retryAfterIsHonouredUpToACap(int asked, int honoured) {
    Service refusing = (now, random) -> new Service.Reply(10, Verdict.throttled(1000L * asked));
    Run.Result result =
        run(
            Scenario.pair(() -> Service.steady(50).but(10, 10.01, refusing))
                .with(Setup.even(20, honoured + 20)));

    assertThat(result.count("a", 10.01, 10 + honoured, any -> true)).isZero();
    assertThat(result.answers("a", 10 + honoured, 12 + honoured)).isPositive();
  }

  @Test
  void refusalsAtRandomSetNoLimit() {
    Service sometimes =
        (now, random) ->
            new Service.Reply(
                50, random.nextDouble() < 0.005 ? Verdict.throttled(0) : Verdict.ANSWER);

    assertThat(run(Scenario.pair(() -> sometimes).with(Setup.even(20, 200))).answers("a", 0, 200))
        .isGreaterThan(3800);
  }

  @Test
  void aProviderThatNeverAnswersHoldsFewThreads() {
    Service never = (now, random) -> new Service.Reply(1_000_000, Verdict.FAILURE);
    Run.Result result =
        run(
            Scenario.pair(() -> Service.steady(50).but(10, 600, never))
                .with(Setup.even(20, 600))
                .on(16));

    assertThat(refused(result, 0, 600)).isBetween(3L, 9L);
    assertThat(result.p99()).isLessThan(300);
  }

  @Test
  void aSlowSpellCostsFewCallsAndTheShareIsSoonBack() {
    Run.Result result = run(evenly(Scenario.SLOW_SPELL, 150));

    assertThat(result.answers("a", 120, 132)).isLessThanOrEqualTo(12);
    assertThat(result.answers("a", 145, 147)).isGreaterThan(36);
  }

  @Test
  void aProviderThatReturnsSlowlyIsRampedUp() {
    Run.Result result = run(evenly(Scenario.SLOW_RETURN, 185));

    assertThat(result.answers("a", 178, 180)).isGreaterThan(36);
    assertThat(refused(result, 150, 185)).isLessThan(10);
  }

  @Test
  void twoQueuesShareTheCallsSteadily() {
    Run run = new Run(Scenario.TWO_QUEUES.setup, Balancer.Kind.QOSBIND, 1);
    Run.Result result = run.finish();

    assertThat(((Plugin) run.balancer).policy().record().history())
        .filteredOn(change -> change.at() > Run.EPOCH + 60_000)
        .hasSizeLessThan(10);
    assertThat(((Plugin) run.balancer).policy().warnings())
        .anyMatch(text -> text.contains("gets slower with its load"));

    for (int from = 30; from < 600; from += 10) {
      double a = result.answers("a", from, from + 10);
      assertThat(a / (a + result.answers("b", from, from + 10))).isBetween(0.4, 0.75);
    }
  }

  @Test
  void anOutageOfAllProvidersDoesNotDoubleTheCalls() {
    Setup.Offer a = new Setup.Offer("a", 1, 50, Service::down);
    Setup.Offer b = new Setup.Offer("b", 2, 60, Service::down);

    assertThat(run(new Setup(Setup.Goal.FASTEST, Setup.even(20, 60), a, b)).calls())
        .hasSizeLessThan((int) (1.3 * 20 * 60));
  }

  @Test
  void failoversThatSucceedAreNotLimited() {
    Service flaky =
        (now, random) ->
            new Service.Reply(50, random.nextDouble() < 0.4 ? Verdict.FAILURE : Verdict.ANSWER);

    assertThat(run(Scenario.pair(() -> flaky).with(Setup.even(20, 60))).failed()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0.1, 50", "0.3, 50", "0.1, 3000", "0.3, 3000"})
  void failuresAtRandomSettleOnTheirRateAndEjectAtMostOnce(double rate, double millis) {
    Service flaky =
        (now, random) ->
            (random.nextDouble() < rate ? Service.down() : Service.steady(millis))
                .call(now, random);
    Setup.Offer a = new Setup.Offer("a", 1, millis, () -> flaky);
    Setup.Offer b = new Setup.Offer("b", 3, millis, () -> Service.steady(millis));
    Run run =
        new Run(
            new Setup(Setup.Goal.cheapestWithin(10_000), Setup.poisson(20, 300), a, b),
            Balancer.Kind.QOSBIND,
            1);
    run.finish();
    Plugin plugin = (Plugin) run.balancer;

    assertThat(plugin.rated("availability")).isCloseTo(1 - rate, within(0.015));
    assertThat(plugin.policy().record().history())
        .filteredOn(change -> change.reason().contains("ejected"))
        .hasSizeLessThan(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void aProviderThatHasHungLeavesAThreadOfASmallPoolWithABacklog(int threads) {
    Service hung = (now, random) -> new Service.Reply(5000, Verdict.FAILURE);
    Run.Result result =
        run(
            Scenario.pair(() -> Service.steady(50).but(5, 9, hung).but(30, 34, hung))
                .with(Setup.even(30 * threads, 35))
                .on(threads));

    assertThat(refused(result, 30, 34)).isEqualTo(threads - 1);
  }

  @Test
  void oneOverdueCallOfALongTailTurnsNoCallsAway() {
    Service tail = Service.steady(50, 1.2).but(2000, 2000.01, Service.steady(29_000, 0));
    Run.Result result = run(Scenario.pair(() -> tail).with(Setup.even(0.25, 2100)));

    assertThat(result.answers("a", 2000, 2030)).isEqualTo(8);
  }

  /** With the seeds other than 1, all open calls are slow ones for a moment. */
  @ParameterizedTest
  @CsvSource({"0.1, 1", "0.4, 1", "0.8, 1", "1.5, 2", "1.5, 83"})
  void steadyProvidersGetTheirSharesToWithinOneCall(double sigma, long seed) {
    Setup.Offer a = new Setup.Offer("a", 1, 200, () -> Service.steady(200, sigma));
    Setup.Offer b = new Setup.Offer("b", 3, 100, () -> Service.steady(100, sigma));
    Run run =
        new Run(
            new Setup(Setup.Goal.fastestWithin(2), Setup.poisson(50, 300), a, b),
            Balancer.Kind.QOSBIND,
            seed);

    double drift = 0;
    for (Run.Served call : run.finish().calls()) {
      drift += call.candidate().equals("a") ? 0.5 : -0.5;
      assertThat(Math.abs(drift)).as("at %s ms", call.at()).isLessThan(1);
    }
    assertThat(((Plugin) run.balancer).policy().record().version()).isOne();
  }
}
