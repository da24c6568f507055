package org.qosbind.internal.runtime.budget;

import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.realised.Standing;
import org.qosbind.internal.runtime.store.WriteBehind;

/** One {@code total} constraint of a loaded definition. Thread-safe. */
public final class Budget {
  /** The markup starts as if this share of the limit had been spent exactly as planned. */
  private static final double PRIOR = 0.005;

  final Constraint constraint;
  final String attribute;
  final ChronoUnit unit;
  final WriteBehind<Spending, Spending.Batch> account;

  /** With the values of the latest plan. */
  volatile Prices prices;

  /** What an instance spends under the policy in force. */
  volatile double mean;

  /** What it spends under the cheapest policy that the other rules allow. */
  volatile double least;

  private final ZoneId zone;
  private final double declaredRate;
  private volatile Period latest;

  Budget(Constraint constraint, ProcessModel model, SpendingAccounts accounts, ZoneId zone) {
    this.constraint = constraint;
    this.zone = zone;
    attribute = constraint.attribute().name();
    unit = ((Scope.Total) constraint.scope()).period();
    account = accounts.account(attribute, unit);
    prices = new Prices(model.problem(), attribute);
    declaredRate = model.arrivalRate().orElse(0);
    latest = Period.at(0, unit, zone);
  }

  public static boolean is(Constraint constraint) {
    return constraint.scope() instanceof Scope.Total;
  }

  Period period(long now) {
    Period period = latest;
    if (now < period.start() || now >= period.end()) {
      period = Period.at(now, unit, zone);
      latest = period;
    }
    return period;
  }

  /** Why the call does not fit, if it does not. One that is free always fits. */
  @Nullable String objection(String step, String candidate, long now) {
    double price = prices.of(step, candidate);
    String label = period(now).label();
    double spent =
        account.read(
            stored -> stored.in(label),
            (sum, batch) -> sum + batch.amounts.getOrDefault(label, 0.0));
    return price > 0 && BudgetOutlook.exceeds(spent + price, constraint.bound())
        ? "A call for %s would overspend %s: %s is spent."
            .formatted(Numbers.rounded(price, 6), this, Numbers.rounded(spent, 6))
        : null;
  }

  BudgetOutlook outlook(long now) {
    Period period = period(now);
    Spending known = account.read(stored -> stored, (sum, batch) -> sum.plus(batch, unit));
    double limit = constraint.bound();
    double instances = known.forecast().until(period.end(), now, unit, declaredRate);
    return BudgetOutlook.of(
        period, now, limit, known.in(period.label()), instances * known.markup(PRIOR * limit));
  }

  Standing standing(long now) {
    Period period = period(now);
    Spending known = account.read(stored -> stored, (sum, batch) -> sum.plus(batch, unit));
    double spent = known.in(period.label());
    Standing.State state =
        BudgetOutlook.exceeds(spent, constraint.bound())
            ? Standing.State.BROKEN
            : Standing.State.KEPT;
    return new Standing(
        constraint,
        state,
        spent,
        0,
        Math.round(known.traffic().getOrDefault(period.label(), 0.0)),
        0,
        Double.NaN,
        period.start());
  }

  BudgetSnapshot snapshot(long now) {
    BudgetOutlook outlook = outlook(now);
    return new BudgetSnapshot(
        constraint.name(),
        attribute,
        unit,
        period(now),
        constraint.bound(),
        outlook.spent(),
        outlook.projected(mean));
  }

  @Override
  public String toString() {
    return "qos.constraint.%s (%s)".formatted(constraint.name(), constraint.text());
  }
}
