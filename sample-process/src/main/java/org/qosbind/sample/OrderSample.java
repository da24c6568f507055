package org.qosbind.sample;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;

/** Runs the order process through each phase, under qosbind and under the best static binding. */
public final class OrderSample {
  private static final int ORDERS_PER_RUN = 960;
  private static final int CUSTOMERS = 80;

  private OrderSample() {}

  /** Runs the sample. It takes no arguments. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    run(ORDERS_PER_RUN, System.out);
  }

  static List<Phase.Outcome> run(int orders, PrintStream out)
      throws InterruptedException, ExecutionException {
    Report report = new Report(out);
    out.println("Starting the providers and the engine...");
    try (Providers providers = Providers.start();
        Shop shop = new Shop(CUSTOMERS);
        Traffic traffic = new Traffic(shop, providers, CUSTOMERS, out)) {
      BpmnModelInstance model = OrderModel.read(providers);
      String order = shop.deploy(model);
      report.goal(shop.policy(order));
      double limitMillis = shop.policy(order).constraints().get(0).bound();
      // Class loading and the first connections would otherwise count as the providers' time.
      traffic.run("warm-up", order, orders / 4);

      List<Phase.Outcome> outcomes = new ArrayList<>();
      for (Phase phase : Phase.all(shop, order, providers)) {
        report.heading(outcomes.size() + 1, phase);
        phase.change().run();
        Run policy = traffic.run("qosbind", order, orders);
        String bestStatic = StaticBinding.best(shop, model, providers, limitMillis);
        var outcome = new Phase.Outcome(policy, traffic.run("best static", bestStatic, orders));
        report.outcome(outcome);
        outcomes.add(outcome);
      }
      report.method();
      return outcomes;
    }
  }
}
