package org.qosbind.internal.runtime.budget;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.runtime.store.Store;

/**
 * What one run of a step costs, and who pays. An account that several payers share is charged once,
 * as the first one's part. It uses neither the store nor the planner.
 *
 * @param price NaN for an attribute in which the step has none
 */
public record Bill(List<Payer> payers, ToDoubleFunction<Attribute> price) {
  /** One for all accounts, as a call can count in any of them. */
  private static final Object CHECK_AND_CHARGE = new Object();

  /** Charges a call that is about to go out, unless it is refused. */
  public Charge charge() {
    if (!mayRefuse()) {
      return chargeAnyway();
    }
    Charge charge;
    synchronized (CHECK_AND_CHARGE) {
      String refusal = refusal();
      charge = refusal != null ? new Charge(List.of(), refusal) : book();
    }
    return announced(charge);
  }

  /** Charges a step that is never refused. */
  public Charge chargeAnyway() {
    return announced(book());
  }

  private Charge book() {
    List<Charge.Item> items = items(0);
    items.forEach(item -> item.book(1));
    return new Charge(items, null);
  }

  private Charge announced(Charge charge) {
    payers.forEach(payer -> payer.onUnstored().run());
    return charge;
  }

  private boolean mayRefuse() {
    return payers.stream().anyMatch(payer -> payer.budgets().refuses());
  }

  /** Why the call would be refused now; null if it would not. */
  public @Nullable String refusal() {
    for (Payer payer : payers) {
      for (Budget budget : payer.budgets().refuses() ? payer.budgets().all() : List.<Budget>of()) {
        String objection = budget.objection(priceIn(budget), payer.budgets().now());
        if (objection != null) {
          return objection;
        }
      }
    }
    return null;
  }

  /** The charge that another node made so long ago, going by today's prices. */
  public Charge earlier(long millisAgo) {
    return new Charge(items(millisAgo), null);
  }

  /** This node's earlier charge. Its accounts are gone if a definition was evicted since. */
  public Charge carriedOver(Charge earlier) {
    List<Charge.Item> items = new ArrayList<>();
    for (Charge.Item today : items(0)) {
      earlier.items.stream()
          .filter(item -> item.budget().address().equals(today.budget().address()))
          .forEach(item -> items.add(item.on(today.budget())));
    }
    return new Charge(items, null);
  }

  /** A call without a price is still charged, as it may report one. */
  private double priceIn(Budget budget) {
    double stated = price.applyAsDouble(budget.constraint.attribute());
    return Double.isNaN(stated) ? 0 : stated;
  }

  private List<Charge.Item> items(long millisAgo) {
    List<Charge.Item> items = new ArrayList<>();
    Set<Store.Address> charged = new HashSet<>();
    for (Payer payer : payers) {
      for (Budget budget : payer.budgets().all()) {
        if (charged.add(budget.address())) {
          long at = payer.budgets().now() - millisAgo;
          double instances = budget.prices.instances(payer.step());
          items.add(
              new Charge.Item(
                  budget,
                  budget.period(at).label(),
                  at,
                  priceIn(budget),
                  instances,
                  instances * budget.mean,
                  budget.prices.fixed(payer.step())));
        }
      }
    }
    return items;
  }
}
