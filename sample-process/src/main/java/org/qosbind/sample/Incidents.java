package org.qosbind.sample;

import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import org.qosbind.camunda.PolicyChange;

/** An outage and a slowdown that nobody reports: the plugin has to notice them itself. */
final class Incidents {
  private static final int ORDERS_PER_SECOND = 100;
  private static final String ROW = "  %6s %7s %7s %9s %9s %9s %8s%n";

  /** What the whole story came to. */
  record Outcome(long orders, long failedOrders, long refusedCalls, List<PolicyChange> history) {}

  private final Shop shop;
  private final String definitionId;
  private final Providers providers;
  private final PrintStream out;
  private final Provider payment;
  private final Provider courier;
  private int second;
  private long version;
  private long orders;
  private long failedOrders;

  Incidents(Shop shop, String definitionId, Providers providers, PrintStream out) {
    this.shop = shop;
    this.definitionId = definitionId;
    this.providers = providers;
    this.out = out;
    payment = providers.named("fairpay");
    courier = providers.named("slowship");
  }

  /** Tells the story at a steady rate, with a row for each second of it. */
  Outcome run(Duration oneSecond) throws InterruptedException {
    out.printf("%nPhase 3: an outage and a slowdown%n");
    out.printf(ROW, "Second", "Orders", "Failed", "Time", payment.name(), courier.name(), "Policy");
    try (SteadyTraffic traffic = new SteadyTraffic(shop, definitionId, ORDERS_PER_SECOND)) {
      watch(traffic, 3, oneSecond);
      out.println("  > " + payment.name() + " goes down");
      payment.setDown(true);
      watch(traffic, 5, oneSecond);
      out.println("  > " + payment.name() + " is back");
      payment.setDown(false);
      watch(traffic, 3, oneSecond);
      out.printf("  > %s slows from %d to 700 ms%n", courier.name(), courier.delayMillis());
      courier.setDelayMillis(700);
      watch(traffic, 6, oneSecond);
    }
    Outcome outcome =
        new Outcome(orders, failedOrders, payment.refused(), shop.history(definitionId));
    out.printf(
        "%n  %s refused %d calls, and %d of %d orders failed.%n",
        payment.name(), outcome.refusedCalls(), failedOrders, orders);
    return outcome;
  }

  private void watch(SteadyTraffic traffic, int seconds, Duration oneSecond)
      throws InterruptedException {
    for (int i = 0; i < seconds; i++) {
      Thread.sleep(oneSecond.toMillis());
      // On a machine that cannot keep up, a row takes longer, so that it still shows something.
      traffic.await(ORDERS_PER_SECOND / 5);
      SteadyTraffic.Tally tally = traffic.take();
      orders += tally.orders();
      failedOrders += tally.failed();
      Run run = new Run(shop.policy(definitionId), providers.settle(), List.of());
      out.printf(
          ROW,
          ++second,
          tally.orders(),
          tally.failed(),
          tally.orders() > tally.failed() ? Math.round(tally.meanMillis()) + " ms" : "-",
          share(run, payment),
          share(run, courier),
          run.policy().version());
      for (PolicyChange change : shop.history(definitionId)) {
        for (String reason : change.reason().split("; ", -1)) {
          boolean ofTheTwo = reason.contains(payment.name()) || reason.contains(courier.name());
          if (change.version() > version && ofTheTwo) {
            out.printf("           policy %d: %s%n", change.version(), reason);
          }
        }
        version = Math.max(version, change.version());
      }
    }
  }

  private static String share(Run run, Provider provider) {
    return run.calls(provider.task()) == 0 ? "-" : Math.round(100 * run.share(provider)) + "%";
  }
}
