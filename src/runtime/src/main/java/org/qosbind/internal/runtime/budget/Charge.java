package org.qosbind.internal.runtime.budget;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one call was charged as it went out. It is spent, not reserved, so a call that is never
 * heard of again leaves nothing to release. Immutable.
 */
public final class Charge {
  public static final Charge NONE = new Charge(List.of(), null);

  /** One account's entry; {@code fixed} is as in {@link Prices#fixed}. */
  record Item(
      Budget budget,
      String period,
      long at,
      double price,
      double instances,
      double planned,
      double fixed) {
    Item on(Budget other) {
      return new Item(other, period, at, price, instances, planned, fixed);
    }

    /** A negative factor takes it back. */
    void book(double times) {
      budget.book(
          period,
          at,
          times * price,
          times * instances,
          times * planned,
          unplanned(times * (price - fixed)));
    }

    private double unplanned(double amount) {
      return Double.isNaN(fixed) ? 0 : amount;
    }
  }

  final List<Item> items;
  private final @Nullable String refusal;

  Charge(List<Item> items, @Nullable String refusal) {
    this.items = items;
    this.refusal = refusal;
  }

  /** Why the call must not be made, in which case nothing was charged; else null. */
  public @Nullable String refusal() {
    return refusal;
  }

  /** Puts what the call reported in place of its price. At most once for a call. */
  public void settle(Map<String, Double> reported) {
    for (Item item : items) {
      Double actual = reported.get(item.budget.attribute);
      if (actual != null && actual >= 0 && Double.isFinite(actual)) {
        item.budget.book(
            item.period, item.at, actual - item.price, 0, 0, item.unplanned(actual - item.price));
      }
    }
  }

  /** For a call that was not made after all. */
  public void refund() {
    items.forEach(item -> item.book(-1));
  }
}
