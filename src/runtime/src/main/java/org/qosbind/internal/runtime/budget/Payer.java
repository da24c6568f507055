package org.qosbind.internal.runtime.budget;

/**
 * A definition whose budgets a step counts in: its own, or that of a caller.
 *
 * @param step the step's path from that definition, such as {@code call/task}. Only one that its
 *     plan knows counts as its traffic
 * @param onUnstored hears when there is something new to store
 */
public record Payer(Budgets budgets, String step, Runnable onUnstored) {
  /** For an amount whose traffic is counted elsewhere. */
  public Payer withoutTraffic() {
    return new Payer(budgets, "", onUnstored);
  }
}
