package org.qosbind.sample;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.camunda.bpm.model.bpmn.instance.camunda.CamundaProperty;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.Realised;

/** The first two phases run on a fake clock, so a busy machine changes none of their times. */
class OrderSampleTest {
  private static final int ORDERS = 160;
  private static final int NETWORK_MILLIS = 1;
  private static List<Phase.Outcome> outcomes;
  private static String printed;

  @BeforeAll
  static void runASmallSample() throws Exception {
    var out = new ByteArrayOutputStream();
    outcomes =
        OrderSample.run(ORDERS, 1, new FakeTime(NETWORK_MILLIS), new PrintStream(out, true, UTF_8));
    printed = out.toString(UTF_8);
  }

  @Test
  void ordersTakeTheRoutesThatTheModelDeclares() {
    Run run = outcomes.get(0).policy();
    assertThat(run.calls("charge")).isEqualTo(ORDERS);
    assertThat(run.calls("reserve")).isEqualTo(ORDERS);
    assertThat(run.calls("ship")).isEqualTo(96); // 60%
    assertThat(run.calls("notify")).isEqualTo(210); // 1 + 1/4 + 1/16 each
  }

  @Test
  void wholeOrdersKeepTheLimitByTheStopwatch() {
    for (Phase.Outcome outcome : outcomes) {
      assertThat(outcome.policy().meanMillis()).isCloseTo(370, withinPercentage(2));
      // The parallel branches add up.
      assertThat(outcome.bestStatic().meanMillis())
          .isCloseTo(120 + 120 + 0.6 * 60 + 1.3125 * 40 + 3.9125 * NETWORK_MILLIS, within(1e-6));
    }
  }

  @Test
  void thePluginReportsWhatTheStopwatchShows() {
    for (Phase.Outcome outcome : outcomes) {
      Realised realised = outcome.limit().realised();
      assertThat(realised.state()).isEqualTo(Realised.State.KEPT);
      assertThat(realised.value()).isCloseTo(outcome.stopwatchMillis(), withinPercentage(1));
    }
  }

  @Test
  void thePriceRiseMovesMessagesToTheSlowerProvider() {
    assertThat(outcomes)
        .extracting(outcome -> outcome.policy().policy().shares("notify").get("bulksms"))
        .satisfiesExactly(
            before -> assertThat(before).isLessThan(0.05),
            after -> assertThat(after).isGreaterThan(0.7));
  }

  @Test
  void theBestStaticBindingIsBilledAsWorkedOutByHand() {
    assertThat(outcomes.get(0).bestStatic().meanCost())
        .isCloseTo(0.18 + 0.02 + 0.6 * 0.20 + 1.3125 * 0.04, within(1e-9));
    assertThat(outcomes.get(1).bestStatic().meanCost())
        .isCloseTo(0.18 + 0.02 + 0.6 * 0.20 + 1.3125 * 0.12, within(1e-9));
  }

  @Test
  void thePolicyIsBilledLessThanTheBestStaticBinding() {
    for (Phase.Outcome outcome : outcomes) {
      assertThat(outcome.policy().meanCost()).isLessThan(0.93 * outcome.bestStatic().meanCost());
    }
  }

  @Test
  void aStaticBindingThatKeepsTheLimitOnlyOnPaperIsPassedOver() throws Exception {
    Time slowNetwork = new FakeTime(15);
    var out = new PrintStream(new ByteArrayOutputStream(), true, UTF_8);
    try (Providers providers = Providers.start(slowNetwork);
        Shop shop = new Shop(1, new QosBindPlugin());
        Traffic traffic = new Traffic(shop, providers, slowNetwork, out)) {
      Run best =
          StaticBinding.best(
              shop, OrderModel.read(providers), providers, 370, id -> traffic.run("", id, 80));

      // With stockbatch, the providers' 328.5 ms come to 387.
      assertThat(best.share(providers.named("stocknow"))).isOne();
      assertThat(best.meanMillis()).isLessThan(370);
    }
  }

  @Test
  void theReportShowsBothPhasesWithoutWarnings() {
    assertThat(printed)
        .containsSubsequence("Phase 1", "0.3725", "KEPT", "Phase 2: quicksms", "0.4775", "KEPT")
        .doesNotContain("Warning", "NaN", "broken");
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
