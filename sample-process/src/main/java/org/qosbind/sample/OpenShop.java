package org.qosbind.sample;

import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;

/** The order process with its providers and steady traffic, on an engine that the caller owns. */
public final class OpenShop implements AutoCloseable {
  private static final int WARM_UP_ORDERS = 3;

  private final Providers providers = Providers.start(Time.REAL);
  private final String definitionId;
  private final SteadyTraffic traffic;

  /**
   * Deploys the process and places orders until it is closed, at most {@code customers} at once.
   * The engine needs the plugin, and a {@link CallProvider} as the bean {@code callProvider}.
   */
  public OpenShop(ProcessEngine engine, int customers, int ordersPerSecond) {
    try {
      Shop shop = new Shop(customers, engine);
      BpmnModelInstance model = OrderModel.read(providers);
      // On a copy, since class loading would otherwise count as the first providers' time.
      String copy = shop.deploy(OrderModel.boundTo(model, providers.all()));
      for (int n = 1; n <= WARM_UP_ORDERS; n++) {
        shop.order(copy, OrderModel.variables(n));
      }
      engine.getRepositoryService().deleteProcessDefinition(copy);
      definitionId = shop.deploy(model);
      traffic = new SteadyTraffic(shop, definitionId, ordersPerSecond);
    } catch (RuntimeException e) {
      providers.close();
      throw e;
    }
  }

  /** The id of the deployed process definition. */
  public String definitionId() {
    return definitionId;
  }

  /** The calls that a provider has served, by its own books, since it was last asked. */
  public long takeCalls(String provider) {
    return providers.named(provider).settle().calls();
  }

  @Override
  public void close() {
    traffic.close();
    providers.close();
  }
}
