package org.qosbind.internal.runtime.budget;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Constraint;

/**
 * The outlook of one budget at one moment. A policy is planned from the last one that was settled
 * on. Stored as JSON, so its components' names are a format.
 *
 * @param period the label of the period
 * @param instances how many more are expected in it, times the markup that their calls show
 * @param allowance what each of them may be planned to spend, if no other process spends any more
 * @param besides what called processes are expected to cost beyond the plans
 * @param sharing null unless the budget is a named one
 */
public record BudgetOutlook(
    String period,
    long at,
    double spent,
    double instances,
    double allowance,
    double besides,
    @Nullable Sharing sharing) {
  /** The rest of the limit is kept for traffic that nobody foresaw. */
  private static final double AIM = 0.99;

  /** A new plan has to move the period's end by this much of what is left, and of the limit. */
  private static final double WORTH_OF_LEFT = 0.05;

  private static final double WORTH_OF_LIMIT = 0.004;

  /** Unless the limit is in danger, a pace stands for at least a period divided by this. */
  private static final int MOST_CHANGES = 100;

  /** Sums of decimal prices are not exact. */
  private static final double TOLERANCE = 1e-9;

  /**
   * What the processes of a named budget mean for one of them.
   *
   * @param limit the least of their limits
   * @param others the keys of the other processes
   * @param least what those spend in the rest of the period on their cheapest policies
   * @param most what they spend if the budget does not bind them
   */
  public record Sharing(double limit, List<String> others, double least, double most) {
    public Sharing {
      others = List.copyOf(others);
    }
  }

  /** The paces of a definition, by constraint name. */
  public record All(Map<String, BudgetOutlook> byName) {
    public static final All NONE = new All(Map.of());

    public All {
      byName = Map.copyOf(byName);
    }
  }

  static BudgetOutlook of(
      Period period,
      long now,
      double limit,
      double spent,
      double instances,
      double besides,
      @Nullable Sharing sharing) {
    return new BudgetOutlook(
        period.label(),
        now,
        spent,
        instances,
        Math.max(0, AIM * limit - spent - besides) / provided(instances),
        besides,
        sharing);
  }

  /** Arrivals scatter by their square root, which matters when few are left. */
  private static double provided(double instances) {
    return instances + Math.sqrt(instances) + 1;
  }

  /** The limit that holds for a constraint. */
  double limit(Constraint stated) {
    return sharing == null ? stated.bound() : sharing.limit;
  }

  private SpendingRange others() {
    return sharing == null ? SpendingRange.NONE : new SpendingRange(sharing.least, sharing.most);
  }

  /** What other processes will spend in the rest of the period, beside one with this range. */
  private double byOthers(SpendingRange own) {
    return own.times(provided(instances)).leftTo(others(), allowance * provided(instances));
  }

  /** What each instance of a process with this range may be planned to spend. */
  double allowance(SpendingRange own) {
    return Math.max(own.least(), allowance - byOthers(own) / provided(instances));
  }

  static boolean exceeds(double amount, double limit) {
    return amount > limit + TOLERANCE * Math.abs(limit);
  }

  /** The period's total if each further instance spends {@code mean}. */
  double projected(double mean, SpendingRange own) {
    return spent + besides + byOthers(own) + instances * mean;
  }

  /**
   * Whether this outlook calls for another plan than the settled one.
   *
   * @param mean what an instance spends under the policy in force
   */
  boolean replaces(
      BudgetOutlook settled, Period current, double limit, double mean, SpendingRange own) {
    if (!period.equals(settled.period)) {
      // A node whose clock is behind must not undo another's step into the next period.
      return settled.at - at < 0 || settled.at - at > (current.end() - current.start()) / 60;
    }
    if (!terms().equals(settled.terms())) {
      return true;
    }
    boolean doomed = exceeds(projected(own.least(), own), limit);
    boolean wasDoomed = exceeds(settled.projected(own.least(), own), limit);
    boolean rested = Math.abs(at - settled.at) >= (current.end() - current.start()) / MOST_CHANGES;
    if (doomed != wasDoomed) {
      return doomed || rested;
    }
    double each = allowance(own);
    // The other processes are likely to be as far off their pace, and the sum is what matters.
    double alike =
        own.width() > TOLERANCE * Math.abs(own.most()) ? others().width() / own.width() : 0;
    double shift = (each - mean) * (Math.max(1, instances) + alike);
    double worth = Math.max(WORTH_OF_LIMIT * limit, WORTH_OF_LEFT * (limit - spent));
    if (shift < 0) {
      return exceeds(projected(mean, own) + (mean - each) * alike, limit)
          ? -shift > WORTH_OF_LIMIT * limit
          : rested && -shift > worth;
    }
    boolean binds = !exceeds(settled.allowance(own), mean * (1 + WORTH_OF_LIMIT));
    return binds && rested && shift > worth;
  }

  private List<Object> terms() {
    return sharing == null ? List.of() : List.of(sharing.limit, sharing.others);
  }
}
