package org.qosbind.internal.runtime;

import java.time.Clock;
import java.util.function.BiFunction;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.CatalogWatch;
import org.qosbind.internal.runtime.definition.Events;
import org.qosbind.internal.runtime.replanning.PlanCache;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.CallMemory;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.ScopeRegistry;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Tuning;
import org.qosbind.internal.runtime.worker.Workers;

/** One engine's runtime on this node. It wires the parts together, and holds what they share. */
public final class QosRuntime {
  public final DefinitionRegistry definitions;
  public final SyncLoop sync;
  public final Events events = new Events();
  public final CallMemory calls = new CallMemory();
  public final Workers workers;

  final Tuning tuning;
  final CatalogWatch catalog;
  final PlanCache plans;
  final ScopeRegistry scopes = new ScopeRegistry();

  volatile Store store = new MemoryStore();
  volatile Threads threads = Threads.DIRECT;

  /**
   * A runtime that works from memory and on its callers' threads, until it is started.
   *
   * @param planner gives the optimum, or else the least breach
   */
  public QosRuntime(
      Tuning tuning, CatalogSource source, BiFunction<Problem, WarmStart, Plan.Solved> planner) {
    this.tuning = tuning;
    workers = new Workers(tuning);
    catalog = new CatalogWatch(source);
    plans = new PlanCache(planner, events);
    definitions = new DefinitionRegistry(this);
    sync = new SyncLoop(this);
  }

  public boolean measures() {
    return tuning.measure();
  }

  public Clock clock() {
    return tuning.clock();
  }

  /**
   * Connects to the store, before any deployment or task.
   *
   * @throws IllegalStateException if there is no usable catalog
   */
  public void start(Store shared, Threads background) {
    store = shared;
    threads = background;
    catalog.start(shared);
  }
}
