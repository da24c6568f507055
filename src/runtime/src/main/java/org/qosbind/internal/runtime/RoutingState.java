package org.qosbind.internal.runtime;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.routing.TableBuilder;
import org.qosbind.internal.runtime.task.BoundTask;
import org.qosbind.internal.runtime.task.ShareAccounts;

/**
 * What only this node knows of a definition, and keeps through its eviction: its selectors'
 * deficits, its share limits' accounts, and its providers' runs of failures and recent calls. It
 * holds no model.
 *
 * @param pools by scope
 * @param accounts by task
 * @param candidates a measure of its size
 */
record RoutingState(
    TableBuilder tables,
    Map<String, ProviderPool> pools,
    Map<String, ShareAccounts> accounts,
    int candidates) {
  static RoutingState fresh(long seed, DefinitionSource source) {
    return new RoutingState(new TableBuilder(seed, source.key()), Map.of(), Map.of(), 0);
  }

  static RoutingState of(Router router) {
    Map<String, ProviderPool> pools = new HashMap<>();
    Map<String, ShareAccounts> accounts = new HashMap<>();
    int candidates = 0;
    for (BoundTask task : router.table().definition().tasks().values()) {
      pools.put(task.pool.scope(), task.pool);
      accounts.put(task.id, task.limits.accounts());
      candidates += task.slots().size();
    }
    return new RoutingState(router.tables, pools, accounts, candidates);
  }
}
