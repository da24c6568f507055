package org.qosbind.internal.runtime.routing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.TradeOff;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.RoutingTable.Route;
import org.qosbind.internal.runtime.task.BoundDefinition;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * Builds one definition's routing tables. It keeps the selectors from each table to the next, and
 * through an eviction, since fresh deficits would starve small shares. Thread-safe.
 */
public final class TableBuilder {
  /** A task's selectors, and the shares that the first one follows. */
  private record Selectors(
      Selector<String> all,
      Set<String> candidates,
      Map<String, Double> shares,
      CaseSelectors cases,
      CaseSelectors openings,
      LoadBalancer balancer,
      Fallbacks fallbacks) {}

  // Streams of their own keep the selectors out of step with each other.
  private final SplittableRandom forTasks;
  private final SplittableRandom forCases;
  private final SplittableRandom forOpenings;
  private final SplittableRandom forFallbacks;
  private final Selector<Map<String, String>> bindings;

  @GuardedBy("this")
  private final Map<String, Selectors> byTask = new HashMap<>();

  @GuardedBy("this")
  private Map<Map<String, String>, Double> bindingShares = Map.of();

  public TableBuilder(long seed, String processKey) {
    forTasks = new SplittableRandom(seed + processKey.hashCode());
    bindings = new Selector<>(new SplittableRandom(~seed + processKey.hashCode()));
    SplittableRandom random = new SplittableRandom(31 * seed - processKey.hashCode());
    forCases = random.split();
    forOpenings = random.split();
    forFallbacks = random.split();
  }

  RoutingTable empty(BoundDefinition definition) {
    Bindings none = new Bindings(List.of(), Map.of(), bindings, Map.of());
    return new RoutingTable(definition, PolicyRecord.NONE, RoutingPlan.NONE, Map.of(), none);
  }

  synchronized RoutingTable next(
      BoundDefinition definition, PolicyRecord policy, RoutingPlan plan) {
    Map<String, Route> routes = new HashMap<>();
    Map<String, SharePicker> pickers = new HashMap<>();
    Function<String, @Nullable TradeOff> terms = Balancing.termsOf(plan.problem(), policy);
    for (BoundTask task : definition.tasks().values()) {
      Selectors selectors =
          follow(
              task,
              policy.shares().getOrDefault(task.id, Map.of()),
              policy.chains().getOrDefault(task.id, List.of()),
              plan.splits().get(task.id));
      List<String> ranking =
          Objects.requireNonNullElseGet(
              plan.rankings().get(task.id), () -> List.copyOf(task.slots().keySet()));
      SharePicker picker =
          new SharePicker(
              task,
              ranking,
              selectors.all,
              selectors.fallbacks,
              new Balancing(selectors.balancer, () -> terms.apply(task.id), selectors.shares),
              null);
      pickers.put(task.id, picker);
      routes.put(
          task.id,
          plan.splits().containsKey(task.id)
              ? new Route(picker, selectors.cases, selectors.openings)
              : new Route(picker, CaseSelectors.NONE, CaseSelectors.NONE));
    }
    if (!policy.bindings().isEmpty() && !policy.bindingShares().equals(bindingShares)) {
      bindingShares = policy.bindingShares();
      bindings.publish(bindingShares);
    }
    Bindings dealer = new Bindings(policy.bindings(), pickers, bindings, plan.hosts());
    return new RoutingTable(definition, policy, plan, routes, dealer);
  }

  @GuardedBy("this")
  private Selectors follow(
      BoundTask task,
      Map<String, Double> shares,
      List<Policy.Chain> chains,
      RoutingPlan.@Nullable Split split) {
    Selectors earlier = byTask.get(task.id);
    // An older table must not be given a candidate that it does not know.
    boolean kept = earlier != null && earlier.candidates.equals(task.slots().keySet());
    Selector<String> all = earlier != null && kept ? earlier.all : new Selector<>(forTasks.split());
    if (earlier == null || !kept || !shares.equals(earlier.shares)) {
      all.publish(shares);
    }
    CaseSelectors cases = earlier == null ? CaseSelectors.NONE : earlier.cases;
    CaseSelectors openings = earlier == null ? CaseSelectors.NONE : earlier.openings;
    Selectors next =
        new Selectors(
            all,
            kept && earlier != null ? earlier.candidates : Set.copyOf(task.slots().keySet()),
            shares,
            cases.next(split, forCases),
            openings.next(split, forOpenings),
            earlier == null ? new LoadBalancer() : earlier.balancer,
            earlier != null && earlier.fallbacks.chains.equals(chains)
                ? earlier.fallbacks
                : new Fallbacks(chains, forFallbacks.split()));
    byTask.put(task.id, next);
    return next;
  }
}
