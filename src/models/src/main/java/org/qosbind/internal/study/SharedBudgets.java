package org.qosbind.internal.study;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.SpendingRange;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/** Divides each named budget among the processes that name it, at their stated rates. */
public final class SharedBudgets {
  /** Limits under one name are apart if their attributes or periods differ. */
  private record Account(String name, String attribute, ChronoUnit period) {
    static Account of(Constraint budget) {
      Scope.Total total = (Scope.Total) budget.scope();
      return new Account(total.budget(), budget.attribute().name(), total.period());
    }
  }

  /** A process's limit, and what all its instances of one period can spend. */
  private record Claim(double limit, SpendingRange range) {}

  /** By process id. Of several processes with one id, the last stands for all. */
  private final Map<Account, Map<String, ProcessModel>> members = new HashMap<>();

  private final Map<List<Object>, Claim> claims = new HashMap<>();

  private SharedBudgets() {}

  public static boolean isShared(Constraint constraint) {
    return constraint.scope() instanceof Scope.Total total && total.isShared();
  }

  /** The problem that no named budget binds. */
  public static Problem without(Problem problem) {
    return problem.withConstraints(
        problem.goals().constraints().stream().filter(c -> !isShared(c)).toList());
  }

  /** The least limit that a process states for the same account as this named budget. */
  public static double limit(Constraint budget, Problem problem) {
    return problem.goals().constraints().stream()
        .filter(c -> isShared(c) && Account.of(c).equals(Account.of(budget)))
        .mapToDouble(Constraint::bound)
        .min()
        .orElse(budget.bound());
  }

  /** The warning on limits that differ, which are given by process. */
  public static String disagreement(String budget, Map<String, Double> limits) {
    String stated =
        limits.entrySet().stream()
            .map(e -> Numbers.plain(e.getValue()) + " in " + Text.quote(e.getKey()))
            .collect(Collectors.joining(", "));
    return "the limits of the budget %s differ (%s), so the least holds. State the same in each process."
        .formatted(Text.quote(budget), stated);
  }

  /** The files, in which the bound of each named budget is the process's part of it. */
  static List<ModelFile> divide(List<ModelFile> files) {
    SharedBudgets budgets = new SharedBudgets();
    for (ModelFile file : files) {
      for (ProcessModel process : file.processes()) {
        for (Constraint budget : namedIn(process)) {
          budgets
              .members
              .computeIfAbsent(Account.of(budget), key -> new TreeMap<>())
              .put(process.id(), process);
        }
      }
    }
    return files.stream().map(file -> file.map(budgets::withParts)).toList();
  }

  private static List<Constraint> namedIn(ProcessModel process) {
    return process.errors().isEmpty() && !process.boundTasks().isEmpty()
        ? process.goals().constraints().stream().filter(SharedBudgets::isShared).toList()
        : List.of();
  }

  private ProcessModel withParts(ProcessModel process) {
    List<Constraint> named = namedIn(process);
    if (named.isEmpty()) {
      return process;
    }
    List<Constraint> constraints = new ArrayList<>(process.goals().constraints());
    List<Finding> remarks = new ArrayList<>();
    constraints.replaceAll(c -> named.contains(c) ? part(c, process, remarks) : c);
    return process.withConstraints(constraints, remarks);
  }

  private Constraint part(Constraint budget, ProcessModel process, List<Finding> remarks) {
    Account account = Account.of(budget);
    Map<String, ProcessModel> others = new TreeMap<>(members.getOrDefault(account, Map.of()));
    others.remove(process.id());
    if (others.isEmpty()) {
      return budget;
    }
    Claim own = claim(account, process);
    Map<String, Double> limits = new TreeMap<>(Map.of(process.id(), own.limit));
    SpendingRange rest = SpendingRange.NONE;
    for (ProcessModel other : others.values()) {
      limits.put(other.id(), claim(account, other).limit);
      rest = rest.plus(claim(account, other).range);
    }
    double limit = Collections.min(limits.values());
    if (Collections.max(limits.values()) > limit) {
      remarks.add(process.finding(disagreement(account.name, limits)));
    }
    double taken = own.range.leftTo(rest, limit);
    double part = Math.max(0, limit - taken);
    if (taken > 0) {
      remarks.add(
          process.finding(
              "of the %s in the budget %s, %s go to %s, so its bound here is %s."
                  .formatted(
                      Numbers.plain(limit),
                      Text.quote(account.name),
                      Numbers.rounded(taken, 6),
                      others.keySet().stream().map(Text::quote).collect(Collectors.joining(", ")),
                      Numbers.rounded(part, 6))));
    }
    return budget.withBound(withoutNoise(part));
  }

  /** The solver's last digits would show in the constraint's text. */
  private static double withoutNoise(double amount) {
    return BigDecimal.valueOf(amount).round(new MathContext(12)).doubleValue();
  }

  private Claim claim(Account account, ProcessModel process) {
    return claims.computeIfAbsent(
        List.of(account, process),
        key -> {
          Constraint budget =
              namedIn(process).stream()
                  .filter(c -> Account.of(c).equals(account))
                  .findAny()
                  .orElseThrow();
          // Planning the process itself reports a fault.
          return new Claim(
              limit(budget, process.problem()),
              Isolation.attempt(
                  () -> range(budget, process.problem()), cause -> SpendingRange.NONE));
        });
  }

  private static SpendingRange range(Constraint budget, Problem stated) {
    String attribute = budget.attribute().name();
    Problem free = without(stated);
    double least =
        Planner.expected(SpendingRange.cheapest(attribute, free)).getOrDefault(attribute, 0.0);
    double most = Planner.expected(free).getOrDefault(attribute, 0.0);
    return new SpendingRange(least, most).times(((Scope.Total) budget.scope()).instances());
  }
}
