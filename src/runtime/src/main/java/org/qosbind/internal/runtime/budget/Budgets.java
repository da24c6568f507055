package org.qosbind.internal.runtime.budget;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.realised.Standing;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;

/** Charges a definition's calls to its budgets, without the store or the planner. Thread-safe. */
public final class Budgets {
  private static final Object CHECK_AND_CHARGE = new Object();

  private final List<Budget> all;

  /** Two limits on the same attribute and kind of period share an account, to be charged once. */
  private final List<Budget> charged;

  private final Tuning tuning;
  final DefinitionSource source;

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
    Map<Object, Budget> byAccount = new LinkedHashMap<>();
    all.forEach(budget -> byAccount.putIfAbsent(budget.account, budget));
    charged = List.copyOf(byAccount.values());
  }

  public static List<Constraint> statedIn(ProcessModel model) {
    return model.problem().goals().constraints().stream().filter(Budget::is).toList();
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

  /** Charges a call that is about to go out, unless it is refused. */
  public Charge charge(String task, String candidate) {
    if (isEmpty()) {
      return Charge.NONE;
    }
    long now = now();
    synchronized (CHECK_AND_CHARGE) {
      String refusal = refusal(task, candidate, now);
      return refusal != null ? new Charge(List.of(), refusal) : book(task, candidate, now);
    }
  }

  /** Charges a step that has no candidates with its fixed values. It is never refused. */
  public void chargeFixed(String step) {
    book(step, Prices.FIXED, now());
  }

  /** The charge that another node made so long ago, going by today's prices. */
  public Charge earlier(String task, String candidate, long millisAgo) {
    return new Charge(items(task, candidate, now() - millisAgo), null);
  }

  /** This node's earlier charge. Its accounts are gone if the definition was evicted since. */
  public Charge carriedOver(Charge earlier) {
    List<Charge.Item> items = new ArrayList<>();
    for (Charge.Item item : earlier.items) {
      charged.stream()
          .filter(b -> b.account.document.key.equals(item.budget().account.document.key))
          .forEach(budget -> items.add(item.on(budget)));
    }
    return new Charge(items, null);
  }

  /** Why the call would be refused now; null if it would not. */
  public @Nullable String refusal(String task, String candidate) {
    return refusal(task, candidate, now());
  }

  private @Nullable String refusal(String task, String candidate, long now) {
    for (Budget budget : tuning.refuseOverBudget() ? all : List.<Budget>of()) {
      String objection = budget.objection(task, candidate, now);
      if (objection != null) {
        return objection;
      }
    }
    return null;
  }

  private Charge book(String step, String candidate, long now) {
    List<Charge.Item> items = items(step, candidate, now);
    items.forEach(item -> item.book(1));
    return new Charge(items, null);
  }

  private List<Charge.Item> items(String step, String candidate, long now) {
    List<Charge.Item> items = new ArrayList<>(charged.size());
    for (Budget budget : charged) {
      Prices prices = budget.prices;
      double price = prices.of(step, candidate);
      if (!Double.isNaN(price)) {
        double instances = prices.instances(step);
        String period = budget.period(now).label();
        items.add(new Charge.Item(budget, period, now, price, instances, instances * budget.mean));
      }
    }
    return items;
  }

  /** Charges later calls with the candidates' values in this problem. */
  public void price(Problem problem) {
    all.forEach(budget -> budget.prices = new Prices(problem, budget.attribute));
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
