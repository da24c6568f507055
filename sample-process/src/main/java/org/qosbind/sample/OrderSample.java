package org.qosbind.sample;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBindPlugin;

/** Runs the order process through each phase, and then through an outage and a slowdown. */
public final class OrderSample {
  private static final int ORDERS_PER_RUN = 480;
  private static final int CUSTOMERS = 40;
  private static final int CUSTOMERS_IN_INCIDENTS = 80;

  /** The plugin counts the orders that have ended twice a second. */
  private static final int COUNTING_MILLIS = 1000;

  private OrderSample() {}

  /** Runs the sample. It takes no arguments. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    run(ORDERS_PER_RUN, CUSTOMERS, Time.REAL, System.out);
    runIncidents(Duration.ofSeconds(1), model -> {}, System.out);
  }

  static List<Phase.Outcome> run(int orders, int customers, Time time, PrintStream out)
      throws InterruptedException, ExecutionException {
    Report report = new Report(out);
    out.println("Starting the providers and the engine...");
    QosBindPlugin plugin = new QosBindPlugin();
    plugin.setClock(time.clock());
    try (Providers providers = Providers.start(time);
        Shop shop = new Shop(customers, plugin);
        Traffic traffic = new Traffic(shop, providers, time, out)) {
      BpmnModelInstance model = OrderModel.read(providers);
      String order = shop.deploy(model);
      report.goal(shop.policy(order));
      double limitMillis = shop.limit(order).bound();
      // On a copy, since class loading and first connections would count as the providers' time.
      String copy = shop.deploy(OrderModel.boundTo(model, providers.fastest()));
      traffic.run("warm-up", copy, orders / 2);
      // The model declares only the providers' delays. These orders show what comes on top.
      traffic.run("learning", order, orders / 2);

      List<Phase.Outcome> outcomes = new ArrayList<>();
      for (Phase phase : Phase.all(shop, order, providers)) {
        report.heading(outcomes.size() + 1, phase);
        phase.change().run();
        Run policy = traffic.run("qosbind", order, orders);
        long counted = System.currentTimeMillis() + COUNTING_MILLIS;
        Run bestStatic =
            StaticBinding.best(
                shop, model, providers, limitMillis, id -> traffic.run("static", id, orders));
        Thread.sleep(Math.max(0, counted - System.currentTimeMillis()));
        ProcessPolicy.ConstraintState limit = shop.limit(order);
        double stopwatchMillis = traffic.meanMillisOfLast(limit.realised().instances(), order);
        var outcome = new Phase.Outcome(policy, bestStatic, limit, stopwatchMillis);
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
    try (Providers providers = Providers.start(Time.REAL);
        Shop shop = new Shop(CUSTOMERS_IN_INCIDENTS, plugin)) {
      BpmnModelInstance model = OrderModel.read(providers);
      change.accept(model);
      return new Incidents(shop, shop.deploy(model), providers, out).run(oneSecond);
    }
  }
}
