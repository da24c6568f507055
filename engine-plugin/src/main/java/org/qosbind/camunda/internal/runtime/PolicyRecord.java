package org.qosbind.camunda.internal.runtime;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.ProcessPolicy.Status;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;

/**
 * A definition's latest policy and how it came about. Stored as JSON, so its components' names are
 * a format.
 *
 * @param situation the fingerprint of what it was planned from; a node that sees the same adopts it
 * @param shares by task and candidate, without shares of 0
 * @param history oldest first
 */
record PolicyRecord(
    String situation,
    Status status,
    Map<String, Map<String, Double>> shares,
    double utility,
    Map<String, Double> expected,
    List<State> constraints,
    List<String> warnings,
    List<Change> history) {
  static final PolicyRecord NONE =
      new PolicyRecord("", Status.FALLBACK, Map.of(), 0, Map.of(), List.of(), List.of(), List.of());

  private static final int KEPT_CHANGES = 50;

  record State(
      @Override String name,
      @Override String text,
      @Override double bound,
      @Override double value,
      @Override boolean holds,
      @Override double shadowPrice)
      implements ProcessPolicy.ConstraintState {}

  record Change(@Override long version, long at, @Override String reason) implements PolicyChange {
    @Override
    public Instant time() {
      return Instant.ofEpochMilli(at);
    }
  }

  PolicyRecord {
    shares = new Policy(shares).shares();
    expected = Collections.unmodifiableMap(new LinkedHashMap<>(expected));
    constraints = List.copyOf(constraints);
    warnings = List.copyOf(warnings);
    history = List.copyOf(history);
  }

  static PolicyRecord of(String situation, Plan.Solved plan, List<String> modelWarnings) {
    List<String> warnings = new ArrayList<>(modelWarnings);
    warnings.addAll(plan.warnings());
    List<State> states = new ArrayList<>();
    for (ConstraintState state : plan.constraints()) {
      Constraint c = state.constraint();
      states.add(
          new State(
              c.name(), c.text(), c.bound(), state.value(), state.holds(), state.shadowPrice()));
      if (!state.holds()) {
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
        plan.utility(),
        plan.expected(),
        states,
        warnings,
        List.of());
  }

  /** These shares without a plan behind them. */
  PolicyRecord fallback(Policy policy, List<String> causes) {
    return new PolicyRecord(
        "", Status.FALLBACK, policy.shares(), 0, Map.of(), List.of(), causes, history);
  }

  long version() {
    return history.isEmpty() ? 0 : history.get(history.size() - 1).version();
  }

  /** Takes over the history. It is a new version only if traffic or the status changes. */
  PolicyRecord after(PolicyRecord before, String reason, long now) {
    List<Change> changes = new ArrayList<>(before.history);
    if (changes.isEmpty() || status != before.status || movesTraffic(before)) {
      changes.add(new Change(before.version() + 1, now, reason));
    }
    List<Change> kept = changes.subList(Math.max(0, changes.size() - KEPT_CHANGES), changes.size());
    return new PolicyRecord(
        situation, status, shares, utility, expected, constraints, warnings, kept);
  }

  private boolean movesTraffic(PolicyRecord before) {
    Policy earlier = new Policy(before.shares);
    for (var task : shares.entrySet()) {
      for (var share : task.getValue().entrySet()) {
        if (Math.abs(share.getValue() - earlier.share(task.getKey(), share.getKey())) > 1e-9) {
          return true;
        }
      }
    }
    return false;
  }
}
