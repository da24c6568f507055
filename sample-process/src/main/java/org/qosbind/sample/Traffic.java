package org.qosbind.sample;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.qosbind.camunda.ProcessPolicy;

/** Customers who each place the next order as soon as their last one is done. */
final class Traffic implements AutoCloseable {
  private final Shop shop;
  private final Providers providers;
  private final ExecutorService customers;
  private final PrintStream progress;

  Traffic(Shop shop, Providers providers, int customers, PrintStream progress) {
    this.shop = shop;
    this.providers = providers;
    this.customers = Executors.newFixedThreadPool(customers);
    this.progress = progress;
  }

  /** Runs orders to their end, with a dot for every 5% of them. */
  Run run(String label, String definitionId, int orders)
      throws InterruptedException, ExecutionException {
    ProcessPolicy policy = shop.policy(definitionId);
    List<Future<Run.Timing>> placed = new ArrayList<>();
    for (int n = 0; n < orders; n++) {
      Map<String, Object> variables = OrderModel.variables(n);
      placed.add(customers.submit(() -> place(definitionId, variables)));
    }
    progress.printf("  %-15s", label);
    List<Run.Timing> timings = new ArrayList<>();
    for (Future<Run.Timing> order : placed) {
      int dots = 20 * timings.size() / orders;
      timings.add(order.get());
      progress.print(".".repeat(20 * timings.size() / orders - dots));
      progress.flush();
    }
    progress.println(" " + orders + " orders");
    return new Run(policy, providers.settle(), timings);
  }

  private Run.Timing place(String definitionId, Map<String, Object> variables) {
    long start = System.nanoTime();
    Map<String, Object> result = shop.order(definitionId, variables);
    double wallClockMillis = (System.nanoTime() - start) / 1e6;
    return new Run.Timing(
        OrderModel.criticalPathMillis(result, Stopwatch.PROVIDER),
        OrderModel.criticalPathMillis(result, Stopwatch.ROUND_TRIP),
        wallClockMillis);
  }

  @Override
  public void close() {
    customers.shutdownNow();
  }
}
