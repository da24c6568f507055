package org.qosbind.internal.runtime.budget;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.realised.Standing;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;

/** A definition's budgets, and the prices of its calls. Thread-safe. */
public final class Budgets {
  /** The candidates' values, and what has been looked up in them by attribute. */
  private record PriceList(Problem problem, Map<String, Prices> byAttribute) {
    Prices of(String attribute) {
      return byAttribute.computeIfAbsent(attribute, name -> new Prices(problem, name));
    }
  }

  private final List<Budget> all;

  /** Two limits on the same attribute and kind of period share an account, to be charged once. */
  private final List<Budget> charged;

  private final Tuning tuning;
  final DefinitionSource source;
  private volatile @Nullable PriceList prices;

  /** The scopes must include this node's copies of the {@link #accounts}. */
  public Budgets(
      DefinitionSource source,
      @Nullable ProcessModel model,
      Map<String, DocumentScope> scopes,
      Tuning tuning) {
    this.source = source;
    this.tuning = tuning;
    List<Budget> stated = new ArrayList<>();
    if (model != null) {
      for (Constraint c : statedIn(model)) {
        var accounts =
            (SpendingAccounts)
                Objects.requireNonNull(scopes.get(SpendingAccounts.scope(source, name(c))));
        stated.add(new Budget(c, source, model, accounts, tuning.calendar().getZone()));
      }
    }
    all = List.copyOf(stated);
    prices =
        model == null ? null : new PriceList(model.declaredProblem(), new ConcurrentHashMap<>());
    Map<Object, Budget> byAccount = new LinkedHashMap<>();
    all.forEach(budget -> byAccount.putIfAbsent(budget.account, budget));
    charged = List.copyOf(byAccount.values());
  }

  public static List<Constraint> statedIn(ProcessModel model) {
    return model.goals().constraints().stream().filter(Budget::is).toList();
  }

  /** An empty instance of each scope that the model's budgets need. */
  public static List<SpendingAccounts> accounts(
      DefinitionSource source, @Nullable ProcessModel model) {
    return model == null
        ? List.of()
        : statedIn(model).stream().map(c -> new SpendingAccounts(source, name(c))).toList();
  }

  private static String name(Constraint budget) {
    return ((Scope.Total) budget.scope()).budget();
  }

  boolean isMemberOf(SharedDocument<Members> members) {
    return all.stream()
        .anyMatch(b -> b.membership != null && b.membership.members.key.equals(members.key));
  }

  /** Warnings on named budgets whose processes state different limits. */
  public List<String> notices() {
    long now = now();
    return charged.stream()
        .flatMap(
            b -> b.membership == null ? Stream.empty() : b.membership.disagreement(now).stream())
        .toList();
  }

  public boolean isEmpty() {
    return all.isEmpty();
  }

  List<Budget> all() {
    return all;
  }

  long now() {
    return tuning.calendar().millis();
  }

  boolean refuses() {
    return tuning.refuseOverBudget() && !isEmpty();
  }

  /** A call's price today, also in an attribute that only a caller has a budget for; else NaN. */
  public double priceOf(String task, String candidate, Attribute attribute) {
    PriceList known = prices;
    return known == null ? Double.NaN : known.of(attribute.name()).of(task, candidate);
  }

  /** Whether any candidate of the task has a price in the attribute. */
  public boolean hasPrice(String task, Attribute attribute) {
    PriceList known = prices;
    return known != null && known.of(attribute.name()).has(task);
  }

  /** Charges later calls with the candidates' values in this problem. */
  public void price(Problem problem) {
    PriceList next = new PriceList(problem, new ConcurrentHashMap<>());
    all.forEach(budget -> budget.prices = next.of(budget.attribute));
    prices = next;
  }

  /**
   * Notes the policy in force. Where a value is missing, as under a fallback, the last one stays.
   *
   * @param ranges see {@link Paces#ranges}
   */
  public void follow(Map<String, Double> expected, Map<Constraint, SpendingRange> ranges) {
    for (Budget budget : all) {
      budget.mean = expected.getOrDefault(budget.attribute, budget.mean);
      budget.planned = ranges.getOrDefault(budget.constraint, budget.planned);
    }
  }

  public List<BudgetSnapshot> snapshots() {
    long now = now();
    return all.stream().map(budget -> budget.snapshot(now)).toList();
  }

  public List<Standing> standings() {
    long now = now();
    return all.stream().map(budget -> budget.standing(now)).toList();
  }

  public void flush(Store store) {
    charged.forEach(budget -> budget.flush(store, now()));
  }
}
