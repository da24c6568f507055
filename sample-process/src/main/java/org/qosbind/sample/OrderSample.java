package org.qosbind.sample;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.qosbind.camunda.QosBindPlugin;

/** Runs the order process through each phase, and then through an outage and a slowdown. */
public final class OrderSample {
  private static final int ORDERS_PER_RUN = 960;
  private static final int CUSTOMERS = 80;

  private OrderSample() {}

  /** Runs the sample. It takes no arguments. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    run(ORDERS_PER_RUN, System.out);
    runIncidents(Duration.ofSeconds(1), model -> {}, System.out);
  }

  static List<Phase.Outcome> run(int orders, PrintStream out)
      throws InterruptedException, ExecutionException {
    Report report = new Report(out);
    out.println("Starting the providers and the engine...");
    // On declared values alone, each phase has one plan to compare with what happened.
    QosBindPlugin plugin = new QosBindPlugin();
    plugin.setMeasure(false);
    try (Providers providers = Providers.start();
        Shop shop = new Shop(CUSTOMERS, plugin);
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

  /** With default settings, if {@code oneSecond} is one. */
  static Incidents.Outcome runIncidents(
      Duration oneSecond, Consumer<BpmnModelInstance> change, PrintStream out)
      throws InterruptedException {
    QosBindPlugin plugin = new QosBindPlugin();
    plugin.setCoolDownMillis(plugin.getCoolDownMillis() * oneSecond.toMillis() / 1000);
    try (Providers providers = Providers.start();
        Shop shop = new Shop(CUSTOMERS, plugin)) {
      BpmnModelInstance model = OrderModel.read(providers);
      change.accept(model);
      return new Incidents(shop, shop.deploy(model), providers, out).run(oneSecond);
    }
  }
}
