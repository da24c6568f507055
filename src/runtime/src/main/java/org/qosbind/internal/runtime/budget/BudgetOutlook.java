package org.qosbind.internal.runtime.budget;

import java.util.Map;

/**
 * The outlook of one budget at one moment. A policy is planned from the last one that was settled
 * on. Stored as JSON, so its components' names are a format.
 *
 * @param period the label of the period
 * @param instances how many more are expected in it, times the markup that their calls show
 * @param allowance what each of them may be planned to spend
 */
public record BudgetOutlook(
    String period, long at, double spent, double instances, double allowance) {
  /** The rest of the limit is kept for traffic that nobody foresaw. */
  private static final double AIM = 0.99;

  /** A new plan has to move the period's end by this much of what is left, and of the limit. */
  private static final double WORTH_OF_LEFT = 0.05;

  private static final double WORTH_OF_LIMIT = 0.004;

  /** Unless the limit is in danger, a pace stands for at least a period divided by this. */
  private static final int MOST_CHANGES = 100;

  /** Sums of decimal prices are not exact. */
  private static final double TOLERANCE = 1e-9;

  /** The paces of a definition, by constraint name. */
  public record All(Map<String, BudgetOutlook> byName) {
    public static final All NONE = new All(Map.of());

    public All {
      byName = Map.copyOf(byName);
    }
  }

  static BudgetOutlook of(Period period, long now, double limit, double spent, double instances) {
    // Arrivals scatter by their square root, which matters when few are left.
    double provided = instances + Math.sqrt(instances) + 1;
    return new BudgetOutlook(
        period.label(), now, spent, instances, Math.max(0, AIM * limit - spent) / provided);
  }

  static boolean exceeds(double amount, double limit) {
    return amount > limit + TOLERANCE * Math.abs(limit);
  }

  /** The period's total if each further instance spends {@code mean}. */
  double projected(double mean) {
    return spent + instances * mean;
  }

  /**
   * Whether this outlook calls for another plan than the settled one.
   *
   * @param mean what an instance spends under the policy in force
   * @param least what it spends under the cheapest policy
   */
  boolean replaces(BudgetOutlook settled, Period current, double limit, double mean, double least) {
    if (!period.equals(settled.period)) {
      // A node whose clock is behind must not undo another's step into the next period.
      return settled.at - at < 0 || settled.at - at > (current.end() - current.start()) / 60;
    }
    boolean doomed = exceeds(projected(least), limit);
    boolean wasDoomed = exceeds(settled.projected(least), limit);
    boolean rested = Math.abs(at - settled.at) >= (current.end() - current.start()) / MOST_CHANGES;
    if (doomed != wasDoomed) {
      return doomed || rested;
    }
    double shift = (Math.max(allowance, least) - mean) * Math.max(1, instances);
    double worth = Math.max(WORTH_OF_LIMIT * limit, WORTH_OF_LEFT * (limit - spent));
    if (shift < 0) {
      return exceeds(projected(mean), limit)
          ? -shift > WORTH_OF_LIMIT * limit
          : rested && -shift > worth;
    }
    boolean binds = !exceeds(settled.allowance, mean * (1 + WORTH_OF_LIMIT));
    return binds && rested && shift > worth;
  }
}
