package org.qosbind.internal.runtime.budget;

import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.realised.Standing;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.WriteBehind;
import org.qosbind.internal.study.SharedBudgets;

/** One {@code total} constraint of a loaded definition. Thread-safe. */
public final class Budget {
  /** The markup starts as if this share of the limit had been spent exactly as planned. */
  private static final double PRIOR = 0.005;

  final Constraint constraint;
  final String attribute;
  final ChronoUnit unit;

  /** All that counts against the limit. */
  final WriteBehind<Spending, Spending.Batch> account;

  /** This process's spending and traffic: the same account, unless the budget is a named one. */
  final WriteBehind<Spending, Spending.Batch> part;

  final @Nullable Membership membership;

  /** With the values of the latest plan. */
  volatile Prices prices;

  /** What an instance spends under the policy in force. */
  volatile double mean;

  /** What it can spend; null before the first plan. */
  volatile @Nullable SpendingRange planned;

  private final String key;

  private final ZoneId zone;
  private final double declaredRate;
  private volatile Period latest;

  Budget(
      Constraint constraint,
      DefinitionSource source,
      ProcessModel model,
      SpendingAccounts accounts,
      ZoneId zone) {
    this.constraint = constraint;
    this.zone = zone;
    attribute = constraint.attribute().name();
    unit = ((Scope.Total) constraint.scope()).period();
    account = accounts.account(attribute, unit);
    prices = new Prices(model.declaredProblem(), attribute);
    declaredRate = model.arrivalRate().orElse(0);
    latest = Period.at(0, unit, zone);
    key = source.key();
    membership =
        SharedBudgets.isShared(constraint)
            ? new Membership(
                accounts,
                source,
                constraint,
                SharedBudgets.limit(constraint, model.declaredProblem()),
                declaredRate)
            : null;
    part = membership == null ? account : membership.part(key);
  }

  public static boolean is(Constraint constraint) {
    return constraint.scope() instanceof Scope.Total;
  }

  Store.Address address() {
    return account.document.key;
  }

  SpendingRange range() {
    return Objects.requireNonNullElse(planned, SpendingRange.NONE);
  }

  private double limit(long now) {
    return membership == null ? constraint.bound() : membership.limit(now);
  }

  private Spending known(WriteBehind<Spending, Spending.Batch> of) {
    return of.read(stored -> stored, (sum, batch) -> sum.plus(batch, unit));
  }

  private static double spent(WriteBehind<Spending, Spending.Batch> of, String period) {
    return of.read(
        stored -> stored.in(period), (sum, batch) -> sum + batch.amounts.getOrDefault(period, 0.0));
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
  @Nullable String objection(double price, long now) {
    double spent = spent(account, period(now).label());
    return price > 0 && BudgetOutlook.exceeds(spent + price, limit(now))
        ? "A call for %s would overspend %s: %s is spent."
            .formatted(Numbers.rounded(price, 6), this, Numbers.rounded(spent, 6))
        : null;
  }

  BudgetOutlook outlook(long now) {
    Period period = period(now);
    double limit = limit(now);
    Expected own = expected(part, declaredRate, limit, now);
    double besides = own.besides;
    BudgetOutlook.Sharing sharing = null;
    if (membership != null) {
      Map<String, Members.Member> others = membership.current(now);
      others.remove(key);
      SpendingRange rest = SpendingRange.NONE;
      for (Map.Entry<String, Members.Member> other : others.entrySet()) {
        Expected theirs =
            expected(membership.part(other.getKey()), other.getValue().rate(), limit, now);
        rest = rest.plus(other.getValue().range().times(theirs.instances));
        besides += theirs.besides;
      }
      sharing =
          new BudgetOutlook.Sharing(limit, List.copyOf(others.keySet()), rest.least(), rest.most());
    }
    return BudgetOutlook.of(
        period, now, limit, spent(account, period.label()), own.instances, besides, sharing);
  }

  /** A process's instances in the rest of the period, times their markup, and their surcharges. */
  private record Expected(double instances, double besides) {}

  private Expected expected(
      WriteBehind<Spending, Spending.Batch> of, double rate, double limit, long now) {
    Spending known = known(of);
    double instances = known.forecast().until(period(now).end(), now, unit, rate);
    return new Expected(instances * known.markup(PRIOR * limit), instances * known.surcharge());
  }

  Standing standing(long now) {
    Period period = period(now);
    Spending known = known(part);
    double spent = spent(account, period.label());
    Standing.State state =
        BudgetOutlook.exceeds(spent, limit(now)) ? Standing.State.BROKEN : Standing.State.KEPT;
    return new Standing(
        constraint.withBound(limit(now)),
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
    Map<String, Double> byProcess = new TreeMap<>(Map.of(key, spent(part, outlook.period())));
    if (membership != null) {
      for (String member : membership.current(now).keySet()) {
        byProcess.put(member, spent(membership.part(member), outlook.period()));
      }
    }
    return new BudgetSnapshot(
        constraint.name(),
        attribute,
        unit,
        period(now),
        outlook.limit(constraint),
        outlook.spent(),
        outlook.projected(mean, range()),
        ((Scope.Total) constraint.scope()).budget(),
        Collections.unmodifiableMap(byProcess));
  }

  /** Books an amount, and the traffic that it stands for. */
  void book(
      String period,
      long at,
      double amount,
      double instances,
      double plannedAmount,
      double unplanned) {
    part.add(
        batch -> {
          batch.add(period, at, amount, instances, plannedAmount);
          batch.unplanned += unplanned;
        });
    if (membership != null) {
      account.add(batch -> batch.add(period, at, amount, 0, amount));
    }
  }

  void flush(Store store, long now) {
    boolean active = !part.isEmpty();
    account.flush(store, (stored, batch) -> stored.plus(batch, unit));
    if (membership != null) {

      membership.save(store, planned, active, now);
      part.flush(store, (stored, batch) -> stored.plus(batch, unit));
    }
  }

  @Override
  public String toString() {
    return "qos.constraint.%s (%s)".formatted(constraint.name(), constraint.text());
  }
}
