package org.qosbind.internal.runtime.budget;

import java.time.temporal.ChronoUnit;
import java.util.Map;

/**
 * How a budget stands in its current period; the public {@code BudgetState} describes each part.
 */
public record BudgetSnapshot(
    String name,
    String attribute,
    ChronoUnit unit,
    Period period,
    double limit,
    double spent,
    double projected,
    String sharedAs,
    Map<String, Double> spentByProcess) {
  public boolean holds() {
    return !BudgetOutlook.exceeds(projected, limit);
  }

  public double excess() {
    return BudgetOutlook.exceeds(spent, limit) ? spent - limit : 0;
  }
}
