package org.qosbind.internal.runtime;

import java.time.Clock;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.budget.BudgetSettings;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.CatalogWatch;
import org.qosbind.internal.runtime.replanning.PlanCache;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.CallMemory;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.ScopeRegistry;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Tuning;

/** One engine's runtime on this node. It wires the parts together, and holds what they share. */
public final class QosRuntime {
  public final DefinitionRegistry definitions;
  public final SyncLoop sync;
  public final CallMemory calls = new CallMemory();

  final Tuning tuning;
  final Clock clock;
  final BudgetSettings budgetSettings;
  final CatalogWatch catalog;
  final PlanCache plans;
  final ScopeRegistry scopes = new ScopeRegistry();
  final Events events;
  final FaultLog faults;

  volatile Store store = new MemoryStore();
  volatile Threads threads = Threads.DIRECT;

  /**
   * A runtime that works from memory and on its callers' threads, until it is started.
   *
   * @param planner gives the optimum, or else the least breach
   */
  public QosRuntime(
      Tuning tuning,
      CatalogSource catalogSource,
      Clock clock,
      BudgetSettings budgetSettings,
      BiFunction<Problem, WarmStart, Plan.Solved> planner) {
    this.tuning = tuning;
    this.clock = clock;
    this.budgetSettings = budgetSettings;
    catalog = new CatalogWatch(catalogSource);
    faults = new FaultLog(clock, "instances go on under their last policy");
    events = new Events(faults);
    plans = new PlanCache((problem, warm) -> events.timed(() -> planner.apply(problem, warm)));
    definitions = new DefinitionRegistry(this);
    sync = new SyncLoop(this);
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

  /** Replaces the listener; null leaves none. */
  public void listen(@Nullable RuntimeListener listener) {
    events.listen(listener);
  }
}
