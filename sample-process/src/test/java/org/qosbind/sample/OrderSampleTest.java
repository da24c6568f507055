package org.qosbind.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.sample.Stopwatch.PROVIDER;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.camunda.bpm.model.bpmn.instance.camunda.CamundaProperty;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.PolicyChange;

class OrderSampleTest {
  private static final int ORDERS = 80;
  private static List<Phase.Outcome> outcomes;
  private static String printed;

  @BeforeAll
  static void runASmallSample() throws Exception {
    var out = new ByteArrayOutputStream();
    outcomes = OrderSample.run(ORDERS, new PrintStream(out, true, UTF_8));
    printed = out.toString(UTF_8);
  }

  @Test
  void ordersTakeTheRoutesThatTheModelDeclares() {
    Run run = outcomes.get(0).policy();
    assertThat(run.calls("charge")).isEqualTo(ORDERS);
    assertThat(run.calls("reserve")).isEqualTo(ORDERS);
    assertThat(run.calls("ship")).isEqualTo(48); // 60%
    assertThat(run.calls("notify")).isEqualTo(105); // 1 + 1/4 + 1/16 each
  }

  @Test
  void providersCountThePlannedShares() {
    for (Phase.Outcome outcome : outcomes) {
      Run run = outcome.policy();
      for (Provider provider : run.bills().keySet()) {
        // Drift is below 1 at both ends of a run.
        assertThat((double) run.calls(provider))
            .as(provider.name())
            .isCloseTo(run.plannedShare(provider) * run.calls(provider.task()), within(2.0));
      }
    }
  }

  @Test
  void thePriceRiseMovesMessagesToTheSlowerProvider() {
    assertThat(outcomes)
        .extracting(outcome -> outcome.policy().policy().shares("notify").get("bulksms"))
        .satisfiesExactly(
            before -> assertThat(before).isZero(),
            // 81.5 ms to spare, and each order's 1.3125 messages take 100 ms longer there.
            after -> assertThat(after).isCloseTo(81.5 / 131.25, within(1e-6)));
  }

  @Test
  void theBestStaticBindingIsBilledAsWorkedOutByHand() {
    assertThat(outcomes.get(0).bestStatic().meanCost())
        .isCloseTo(0.18 + 0.02 + 0.6 * 0.20 + 1.3125 * 0.04, within(1e-9));
    assertThat(outcomes.get(1).bestStatic().meanCost())
        .isCloseTo(0.18 + 0.02 + 0.6 * 0.20 + 1.3125 * 0.12, within(1e-9));
  }

  @Test
  void thePolicyIsBilledAsPlannedAndBelowTheBestStaticBinding() {
    for (Phase.Outcome outcome : outcomes) {
      assertThat(outcome.policy().meanCost())
          .isCloseTo(outcome.policy().planned(OrderModel.COST), within(0.005))
          .isLessThan(0.9 * outcome.bestStatic().meanCost());
    }
  }

  @Test
  void latencyCountsOnlyTheSlowerParallelBranch() {
    Map<String, Object> pickup =
        Map.of(
            PROVIDER.variable("charge"),
            60.0,
            PROVIDER.variable("reserve"),
            120.0,
            PROVIDER.variable("notify"),
            80.0);
    assertThat(OrderModel.criticalPathMillis(pickup, PROVIDER)).isEqualTo(200);
  }

  @Test
  void theReportShowsBothPhasesWithoutWarnings() {
    assertThat(printed)
        .containsSubsequence("Phase 1", "0.3725", "Phase 2: quicksms", "62.1%", "0.4775")
        .doesNotContain("Warning", "NaN");
  }

  @Test
  void anOutageAndASlowdownAreNoticedAndFailNoOrder() throws InterruptedException {
    var out = new PrintStream(new ByteArrayOutputStream(), true, UTF_8);
    Incidents.Outcome outcome =
        OrderSample.runIncidents(Duration.ofMillis(300), OrderSampleTest::keepFairpayInUse, out);

    assertThat(outcome.refusedCalls()).isPositive();
    assertThat(outcome.failedOrders()).isZero();
    assertThat(outcome.history())
        .extracting(PolicyChange::reason)
        .anyMatch(reason -> reason.contains("'fairpay' in task 'charge' was ejected"))
        .anyMatch(reason -> reason.contains("(measured)"));
  }

  /** A busy machine makes all calls look slow, and the policy would then leave fairpay anyway. */
  private static void keepFairpayInUse(BpmnModelInstance model) {
    model.getModelElementsByType(CamundaProperty.class).stream()
        .filter(property -> property.getCamundaName().equals("qos.candidate.fairpay"))
        .forEach(
            property -> property.setCamundaValue(property.getCamundaValue() + " minShare=50%"));
  }
}
