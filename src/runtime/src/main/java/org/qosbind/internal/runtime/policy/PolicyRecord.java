package org.qosbind.internal.runtime.policy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.runtime.budget.Budget;
import org.qosbind.internal.runtime.budget.BudgetSnapshot;
import org.qosbind.internal.runtime.feedback.Forecast;

/**
 * A definition's latest policy and how it came about. Stored as JSON, so its components' names are
 * a format.
 *
 * @param situation the fingerprint of what it was planned from; a node that sees the same adopts it
 * @param shares by task and candidate, without shares of 0
 * @param bindings empty where each call is picked by itself
 * @param forecasts what instances are compared with, by the keys that {@link Forecast} describes
 * @param history oldest first
 */
public record PolicyRecord(
    String situation,
    Status status,
    Map<String, Map<String, Double>> shares,
    List<Binding> bindings,
    Map<String, List<Policy.Chain>> chains,
    double utility,
    double gap,
    Map<String, Double> expected,
    List<State> constraints,
    Map<String, Forecast> forecasts,
    List<String> warnings,
    List<Change> history) {
  public static final PolicyRecord NONE =
      new PolicyRecord(
          "",
          Status.FALLBACK,
          Map.of(),
          List.of(),
          Map.of(),
          0,
          0,
          Map.of(),
          List.of(),
          Map.of(),
          List.of(),
          List.of());

  private static final int KEPT_CHANGES = 50;

  /** As in the public {@code ProcessPolicy}, which describes the constants. */
  public enum Status {
    OPTIMAL,
    LEAST_BREACH,
    FALLBACK
  }

  public record State(
      String name, String text, double bound, double value, boolean holds, double shadowPrice) {}

  public record Binding(double share, Map<String, String> choice) {
    public Binding {
      choice = Collections.unmodifiableMap(new LinkedHashMap<>(choice));
    }
  }

  public record Change(long version, long at, String reason) {}

  public PolicyRecord {
    shares = new Policy(shares).shares();
    // A stored policy may lack these fields.
    chains = Map.copyOf(Objects.requireNonNullElse(chains, Map.of()));
    bindings = List.copyOf(Objects.requireNonNullElse(bindings, List.of()));
    forecasts = Map.copyOf(Objects.requireNonNullElse(forecasts, Map.of()));
    expected = Collections.unmodifiableMap(new LinkedHashMap<>(expected));
    constraints = List.copyOf(constraints);
    warnings = List.copyOf(warnings);
    history = List.copyOf(history);
  }

  public static PolicyRecord of(
      String situation, Plan.Solved plan, Map<String, Forecast> forecasts) {
    List<String> warnings = new ArrayList<>(plan.warnings());
    List<State> states = new ArrayList<>();
    for (ConstraintState state : plan.constraints()) {
      Constraint c = state.constraint();
      states.add(
          new State(
              c.name(), c.text(), c.bound(), state.value(), state.holds(), state.shadowPrice()));
      if (!state.holds() && Budget.is(c)) {
        warnings.add(
            "qos.constraint.%s (%s) will be overspent even at the least cost: %s is projected."
                .formatted(c.name(), c.text(), Numbers.rounded(state.value(), 6)));
      } else if (!state.holds()
          && warnings.stream().noneMatch(w -> w.startsWith("qos.constraint." + c.name() + " "))) {
        warnings.add(
            "qos.constraint.%s (%s) cannot hold with today's values. The least breach gives %s."
                .formatted(c.name(), c.text(), Numbers.rounded(state.value(), 6)));
      }
    }
    Status status = plan.holds() ? Status.OPTIMAL : Status.LEAST_BREACH;
    return new PolicyRecord(
        situation,
        status,
        plan.policy().shares(),
        plan.policy().bindings().stream().map(b -> new Binding(b.share(), b.choice())).toList(),
        plan.policy().chains(),
        plan.utility(),
        plan.gap(),
        plan.expected(),
        states,
        forecasts,
        warnings,
        List.of());
  }

  /**
   * A policy without a plan behind it: those of its bindings that are still usable, else the
   * shares.
   */
  public PolicyRecord fallback(
      Map<String, Map<String, Double>> otherwise,
      Predicate<Map<String, String>> usable,
      List<String> causes) {
    List<Binding> left = bindings.stream().filter(b -> usable.test(b.choice())).toList();
    double total = left.stream().mapToDouble(Binding::share).sum();
    List<Binding> kept =
        left.size() == bindings.size()
            ? left
            : left.stream().map(b -> new Binding(b.share() / total, b.choice())).toList();
    Map<String, Map<String, Double>> marginals = new LinkedHashMap<>();
    for (Binding binding : kept) {
      for (var pick : binding.choice().entrySet()) {
        marginals
            .computeIfAbsent(pick.getKey(), task -> new LinkedHashMap<>())
            .merge(pick.getValue(), binding.share(), Double::sum);
      }
    }
    return new PolicyRecord(
        "",
        Status.FALLBACK,
        kept.isEmpty() ? otherwise : marginals,
        kept,
        Map.of(),
        0,
        0,
        Map.of(),
        List.of(),
        Map.of(),
        causes,
        history);
  }

  /** With its budgets as they stand now. They move on while the policy stays. */
  public PolicyRecord with(List<BudgetSnapshot> budgets) {
    List<State> states = new ArrayList<>(constraints);
    for (BudgetSnapshot now : budgets) {
      states.replaceAll(
          s ->
              s.name.equals(now.name())
                  ? new State(
                      s.name, s.text, now.limit(), now.projected(), now.holds(), s.shadowPrice)
                  : s);
    }
    return states.equals(constraints)
        ? this
        : new PolicyRecord(
            situation, status, shares, bindings, chains, utility, gap, expected, states, forecasts,
            warnings, history);
  }

  public Policy policy() {
    return new Policy(
        shares,
        bindings.stream().map(b -> new Policy.Binding(b.share(), b.choice())).toList(),
        chains);
  }

  public long version() {
    return history.isEmpty() ? 0 : history.get(history.size() - 1).version();
  }

  /** Takes over the history. It is a new version only if traffic or the status changes. */
  public PolicyRecord after(PolicyRecord before, String reason, long now) {
    List<Change> changes = new ArrayList<>(before.history);
    if (changes.isEmpty() || status != before.status || movesTraffic(before)) {
      changes.add(new Change(before.version() + 1, now, reason));
    }
    List<Change> kept = changes.subList(Math.max(0, changes.size() - KEPT_CHANGES), changes.size());
    return new PolicyRecord(
        situation,
        status,
        shares,
        bindings,
        chains,
        utility,
        gap,
        expected,
        constraints,
        forecasts,
        warnings,
        kept);
  }

  public Map<Map<String, String>, Double> bindingShares() {
    Map<Map<String, String>, Double> byChoice = new LinkedHashMap<>();
    bindings.forEach(binding -> byChoice.merge(binding.choice(), binding.share(), Double::sum));
    return byChoice;
  }

  public boolean movesTraffic(PolicyRecord before) {
    Policy earlier = new Policy(before.shares);
    for (var task : shares.entrySet()) {
      for (var share : task.getValue().entrySet()) {
        if (Math.abs(share.getValue() - earlier.share(task.getKey(), share.getKey())) > 1e-9) {
          return true;
        }
      }
    }
    Map<Map<String, String>, Double> were = before.bindingShares();
    return bindings.stream()
        .anyMatch(b -> Math.abs(b.share() - were.getOrDefault(b.choice(), 0.0)) > 1e-9);
  }
}
