package org.qosbind.internal.runtime.routing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.TradeOff;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * What a task's {@link LoadBalancer} needs of the policy in force.
 *
 * @param terms worked out when first needed; gives null where time is no goal
 * @param shares the policy's
 */
record Balancing(
    LoadBalancer balancer, Supplier<@Nullable TradeOff> terms, Map<String, Double> shares) {
  /** A candidate with at most this share is only being watched. */
  private static final double WATCHED = 0.05;

  /** The terms of all tasks, by task. */
  static Function<String, @Nullable TradeOff> termsOf(
      @Nullable Problem problem, PolicyRecord policy) {
    if (problem == null
        || !problem.goals().uses(Attribute.RESPONSE_TIME)
        || problem.goals().perInstance()) {
      return task -> null;
    }
    Map<String, Double> room = new HashMap<>();
    policy.constraints().forEach(state -> room.put(state.name(), state.bound() / state.value()));
    AtomicReference<@Nullable Map<String, TradeOff>> known = new AtomicReference<>();
    return task ->
        Objects.requireNonNull(
                known.updateAndGet(
                    all ->
                        all != null
                            ? all
                            : TradeOff.of(
                                problem,
                                new Policy(policy.shares(), List.of(), policy.chains()),
                                room)))
            .get(task);
  }

  /** Null where the policy's shares decide. */
  @Nullable String pick(BoundTask task, List<String> ranking, Predicate<String> usable) {
    if (task.pool.hasLimits(task.now())) {
      for (var share : shares.entrySet()) {
        if (task.provider(share.getKey())
                .throttler
                .makesUp(share.getValue(), usable.test(share.getKey()), task.now())
            && !task.pool.isUnsettled()) {
          return share.getKey();
        }
      }
    }
    TradeOff known = task.pool.isUnsettled() ? terms.get() : null;
    if (known == null) {
      return null;
    }
    List<String> among = ranking.stream().filter(usable).toList();
    for (String candidate : among) {
      if (shares.getOrDefault(candidate, 0.0) <= WATCHED
          && task.provider(candidate).load.claimFollowUp()) {
        return candidate;
      }
    }
    return among.stream().anyMatch(id -> task.provider(id).load.isOffPlan(task.now()))
        ? balancer.pick(task, known, among)
        : null;
  }
}
