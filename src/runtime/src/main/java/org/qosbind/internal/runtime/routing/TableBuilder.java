package org.qosbind.internal.runtime.routing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.qosbind.internal.policy.Selector;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.routing.RoutingTable.Route;
import org.qosbind.internal.runtime.task.BoundDefinition;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * Builds one definition's routing tables. Selectors pass from each table to the next, since fresh
 * deficits would starve small shares where policies change often. Not thread-safe.
 */
final class TableBuilder {
  // Streams of their own keep the selectors out of step with each other.
  private final SplittableRandom forTasks;
  private final SplittableRandom forCases;
  private final SplittableRandom forOpenings;
  private final Selector<Map<String, String>> bindings;

  TableBuilder(long seed, String processKey) {
    forTasks = new SplittableRandom(seed + processKey.hashCode());
    bindings = new Selector<>(new SplittableRandom(~seed + processKey.hashCode()));
    SplittableRandom random = new SplittableRandom(31 * seed - processKey.hashCode());
    forCases = random.split();
    forOpenings = random.split();
  }

  RoutingTable empty(BoundDefinition definition) {
    Bindings none = new Bindings(List.of(), Map.of(), bindings, Map.of());
    return new RoutingTable(definition, PolicyRecord.NONE, RoutingPlan.NONE, Map.of(), none);
  }

  RoutingTable next(
      RoutingTable before, BoundDefinition definition, PolicyRecord policy, RoutingPlan plan) {
    Map<String, Route> routes = new HashMap<>();
    Map<String, SharePicker> pickers = new HashMap<>();
    for (BoundTask task : definition.tasks().values()) {
      Route earlier = before.routes().get(task.id);
      boolean kept =
          earlier != null && earlier.shares().task().slots().keySet().equals(task.slots().keySet());
      Selector<String> selector =
          earlier != null && kept ? earlier.shares().selector() : new Selector<>(forTasks.split());
      Map<String, Double> shares = policy.shares().getOrDefault(task.id, Map.of());
      if (!kept || !shares.equals(before.policy().shares().get(task.id))) {
        selector.publish(shares);
      }
      List<String> ranking =
          Objects.requireNonNullElseGet(
              plan.rankings().get(task.id), () -> List.copyOf(task.slots().keySet()));
      SharePicker picker = new SharePicker(task, ranking, selector, null);
      RoutingPlan.Split split = plan.splits().get(task.id);
      CaseSelectors cases = earlier == null ? CaseSelectors.NONE : earlier.cases();
      CaseSelectors openings = earlier == null ? CaseSelectors.NONE : earlier.openings();
      pickers.put(task.id, picker);
      routes.put(
          task.id,
          new Route(picker, cases.next(split, forCases), openings.next(split, forOpenings)));
    }
    if (!policy.bindings().isEmpty() && !policy.bindings().equals(before.policy().bindings())) {
      bindings.publish(policy.bindingShares());
    }
    Bindings dealer = new Bindings(policy.bindings(), pickers, bindings, plan.hosts());
    return new RoutingTable(definition, policy, plan, routes, dealer);
  }
}
