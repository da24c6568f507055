package org.qosbind.sample;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Customers who each place the next order as soon as their last one is done, and time it. */
final class Traffic implements AutoCloseable {
  /** Customers who all came at once would wait for the processors, and look like slow providers. */
  private static final int ARRIVAL_GAP_MILLIS = 10;

  private final Shop shop;
  private final Providers providers;
  private final Time time;
  private final ExecutorService customers;
  private final PrintStream progress;
  private final Map<String, List<Double>> timesByDefinition = new HashMap<>();

  Traffic(Shop shop, Providers providers, Time time, PrintStream progress) {
    this.shop = shop;
    this.providers = providers;
    this.time = time;
    this.customers = Executors.newFixedThreadPool(shop.customers());
    this.progress = progress;
  }

  /** Runs orders to their end, with a dot for every 5% of them. */
  Run run(String label, String definitionId, int orders)
      throws InterruptedException, ExecutionException {
    List<Future<Double>> placed = new ArrayList<>();
    for (int n = 0; n < orders; n++) {
      Map<String, Object> variables = OrderModel.variables(n);
      placed.add(customers.submit(() -> time.millisOf(() -> shop.order(definitionId, variables))));
      if (n < shop.customers()) {
        Thread.sleep(ARRIVAL_GAP_MILLIS);
      }
    }
    progress.printf("  %-15s", label);
    List<Double> millis = new ArrayList<>();
    for (Future<Double> order : placed) {
      int dots = 20 * millis.size() / orders;
      millis.add(order.get());
      progress.print(".".repeat(20 * millis.size() / orders - dots));
      progress.flush();
    }
    progress.println(" " + orders + " orders");
    timesByDefinition.computeIfAbsent(definitionId, id -> new ArrayList<>()).addAll(millis);
    return new Run(shop.policy(definitionId), providers.settle(), millis);
  }

  /** The mean time of a definition's last orders, over all runs; NaN for none. */
  double meanMillisOfLast(long orders, String definitionId) {
    List<Double> all = timesByDefinition.getOrDefault(definitionId, List.of());
    return all.stream()
        .skip(Math.max(0, all.size() - orders))
        .mapToDouble(Double::doubleValue)
        .average()
        .orElse(Double.NaN);
  }

  @Override
  public void close() {
    customers.shutdownNow();
  }
}
