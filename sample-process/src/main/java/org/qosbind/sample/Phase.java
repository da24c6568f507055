package org.qosbind.sample;

import java.util.List;
import java.util.Locale;
import org.qosbind.camunda.ProcessPolicy;

/** A stretch of traffic, and the change in the world that opens it. */
record Phase(String title, Runnable change) {

  /**
   * The same orders, run under the plugin's policy and under the best static binding.
   *
   * @param limit as the plugin reports it, on its recent orders, which include earlier runs
   * @param stopwatchMillis the sample's own mean for as many of the last orders
   */
  record Outcome(
      Run policy, Run bestStatic, ProcessPolicy.ConstraintState limit, double stopwatchMillis) {}

  /** The sample's story, in order. */
  static List<Phase> all(Shop shop, String definitionId, Providers providers) {
    return List.of(
        new Phase("the prices in the model", () -> {}),
        priceChange(shop, definitionId, providers.named("quicksms"), 0.12));
  }

  private static Phase priceChange(
      Shop shop, String definitionId, Provider provider, double price) {
    return new Phase(
        String.format(
            Locale.ROOT,
            "%s changes its price from %.2f to %.2f",
            provider.name(),
            provider.price(),
            price),
        () -> {
          provider.setPrice(price);
          shop.updatePrice(definitionId, provider);
        });
  }
}
