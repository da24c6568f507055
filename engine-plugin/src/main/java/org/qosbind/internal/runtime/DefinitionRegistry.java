package org.qosbind.internal.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.constraints.WarmStart;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.runtime.budget.Budgeting;
import org.qosbind.internal.runtime.budget.Purses;
import org.qosbind.internal.runtime.budget.SpendingAccounts;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.CatalogWatch;
import org.qosbind.internal.runtime.definition.DefinitionReader;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.ParsedDefinition;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.provider.Rosters;
import org.qosbind.internal.runtime.replanning.PlanCache;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.StoreState;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Tuning;

/**
 * One engine's definitions on this node: admits, loads and evicts them, and keeps them in step with
 * the store. Thread-safe, but {@link #sync} and {@link #sweep} belong to one background thread.
 */
public final class DefinitionRegistry {
  private static final long COMMIT_WAIT_SECONDS = 30;

  /** A store that is down costs a time-out for each try, so a round gives up after a few. */
  private static final int MOST_FAILURES = 3;

  private final Surroundings surroundings;
  private final PlanCache plans;
  private final CatalogWatch catalog;
  private final FaultLog trouble;
  private final Cache<String, LoadedDefinition> definitions;

  /** Evicted definitions whose last calls are not stored yet. */
  private final Queue<LoadedDefinition> leaving = new ConcurrentLinkedQueue<>();

  private volatile Store store = new MemoryStore();
  private volatile boolean storeWorks = true;
  private volatile Executor background = Runnable::run;

  public DefinitionRegistry(Tuning tuning, CatalogSource catalog, Clock clock) {
    this(tuning, catalog, clock, Planner::leastBreach);
  }

  public DefinitionRegistry(
      Tuning tuning, CatalogSource catalog, Clock clock, Budgeting budgeting) {
    this(tuning, catalog, clock, budgeting, Planner::leastBreach);
  }

  DefinitionRegistry(
      Tuning tuning,
      CatalogSource source,
      Clock clock,
      BiFunction<Problem, WarmStart, Plan.Solved> planner) {
    this(tuning, source, clock, new Budgeting(clock, ZoneOffset.UTC, false), planner);
  }

  private DefinitionRegistry(
      Tuning tuning,
      CatalogSource source,
      Clock clock,
      Budgeting budgeting,
      BiFunction<Problem, WarmStart, Plan.Solved> planner) {
    catalog = new CatalogWatch(source);
    trouble = new FaultLog(clock);
    Events events = new Events(trouble);
    plans = new PlanCache((problem, warm) -> events.timed(() -> planner.apply(problem, warm)));
    surroundings =
        new Surroundings(
            tuning,
            clock,
            plans,
            new Rosters(tuning),
            new Purses(budgeting),
            events,
            catalog::notices);
    definitions =
        Caffeine.newBuilder()
            .maximumSize(tuning.cacheSize())
            .executor(Runnable::run)
            .<String, LoadedDefinition>evictionListener((id, evicted, cause) -> leave(evicted))
            .build();
  }

  private void leave(@Nullable LoadedDefinition evicted) {
    if (evicted != null && leaving.size() < Math.max(1000, surroundings.tuning().cacheSize())) {
      leaving.add(evicted);
    }
  }

  /**
   * Connects to the store, before any deployment or task.
   *
   * @param thread runs work on the thread that calls {@link #sync}
   * @throws IllegalStateException if there is no usable catalog
   */
  public void start(Store shared, Executor thread) {
    store = shared;
    background = thread;
    catalog.start(shared);
  }

  /** Replaces the listener; null leaves none. */
  public void listen(@Nullable RuntimeListener listener) {
    surroundings.events().listen(listener);
  }

  /** The definitions that are in memory now. */
  public List<LoadedDefinition> loaded() {
    return List.copyOf(definitions.asMap().values());
  }

  public StoreState storeState() {
    if (!storeWorks) {
      return StoreState.FAILING;
    }
    return store instanceof MemoryStore ? StoreState.MEMORY : StoreState.DATABASE;
  }

  public Clock clock() {
    return surroundings.clock();
  }

  /**
   * Checks a new deployment on its declared values, and loads all of it or nothing.
   *
   * @return every mistake of every file; empty if the deployment is sound
   */
  public List<String> deploy(List<DefinitionSource> sources) {
    Catalog services = catalog.catalog();
    DefinitionReader reader = new DefinitionReader(services);
    Set<String> mistakes = new LinkedHashSet<>();
    Map<DefinitionSource, ParsedDefinition> blueprints = new LinkedHashMap<>();
    for (DefinitionSource source : sources) {
      DefinitionReader.Result result = reader.read(source);
      mistakes.addAll(result.mistakes());
      ProcessModel model = result.model();
      if (model != null) {
        plans.whyNone(source, model).ifPresent(mistakes::add);
        blueprints.put(source, ParsedDefinition.of(source, result, services));
      }
    }
    if (mistakes.isEmpty()) {
      blueprints.forEach((source, blueprint) -> load(source, () -> blueprint));
    }
    return List.copyOf(mistakes);
  }

  /**
   * A deployed definition. If it is not in memory, it is read and planned first; whatever is wrong
   * with it then leads to a fallback policy, not to an exception.
   */
  public LoadedDefinition definition(String id, Supplier<DefinitionSource> fetch) {
    LoadedDefinition loaded = definitions.getIfPresent(id);
    if (loaded != null) {
      return loaded;
    }
    // Fetched outside the cache's lock, since it waits for the database.
    DefinitionSource source = fetch.get();
    return load(source, () -> read(source, catalog.catalog()));
  }

  public void forget(String id) {
    LoadedDefinition gone = definitions.asMap().remove(id);
    Optional.ofNullable(gone)
        .flatMap(definition -> definition.budgets().purse())
        .filter(purse -> purses(definitions.asMap().values()).noneMatch(purse::equals))
        .ifPresent(surroundings.purses()::forget);
  }

  private static Stream<SpendingAccounts> purses(Collection<LoadedDefinition> of) {
    return of.stream().flatMap(each -> each.budgets().purse().stream()).distinct();
  }

  private LoadedDefinition load(DefinitionSource source, Supplier<ParsedDefinition> blueprint) {
    return definitions.get(
        source.id(), id -> new LoadedDefinition(source, blueprint.get(), surroundings, store));
  }

  private static ParsedDefinition read(DefinitionSource source, Catalog services) {
    return ParsedDefinition.of(source, new DefinitionReader(services).read(source), services);
  }

  /** Stores this node's observations, takes in the others', and plans again. Never throws. */
  public void sync() {
    List<LoadedDefinition> loaded = new ArrayList<>(definitions.asMap().values());
    Set<ProviderPool> rosters = new HashSet<>(8 * loaded.size());
    loaded.forEach(each -> each.tasks().values().forEach(task -> rosters.add(task.pool)));
    List<DocumentScope> shelves = new ArrayList<>(rosters);
    loaded.forEach(each -> shelves.add(each.ledger));
    purses(loaded).forEach(shelves::add);
    List<LoadedDefinition> left = List.copyOf(leaving);
    List<LoadedDefinition> all = Stream.concat(left.stream(), loaded.stream()).toList();
    boolean stored =
        trouble.attempt("read its tables", () -> DocumentScope.pull(store, shelves))
            && forEach(all, "store measurements", each -> each.flush(store));
    trouble.attempt("reload the catalog", this::reloadCatalog);
    loaded.forEach(each -> trouble.attempt("plan", each.replanner::refresh));
    storeWorks = stored && forEach(all, "store a policy", each -> each.replanner.save(store));
    if (storeWorks) {
      leaving.removeAll(Set.copyOf(left));
      trouble.attempt("store the catalog", () -> catalog.save(store));
    }
    Stream.concat(definitions.asMap().values().stream(), leaving.stream())
        .forEach(each -> each.tasks().values().forEach(task -> rosters.add(task.pool)));
    surroundings.rosters().follow(rosters);
    surroundings.events().synced(this::loaded);
  }

  private boolean forEach(
      List<LoadedDefinition> all, String what, Consumer<LoadedDefinition> work) {
    int failures = 0;
    for (int i = 0; i < all.size() && failures < MOST_FAILURES; i++) {
      LoadedDefinition each = all.get(i);
      failures += trouble.attempt(what, () -> work.accept(each)) ? 0 : 1;
    }
    return failures < Math.min(MOST_FAILURES, Math.max(1, all.size()));
  }

  /** A catalog that would leave a sound model without a policy counts as broken. */
  private void reloadCatalog() {
    Map<LoadedDefinition, ParsedDefinition> changed = new HashMap<>();
    Function<Catalog, List<String>> objections =
        services -> {
          Set<String> mistakes = new LinkedHashSet<>();
          for (LoadedDefinition each : definitions.asMap().values()) {
            if (!each.blueprint().services().isEmpty()) {
              ParsedDefinition next = read(each.source, services);
              changed.put(each, next);
              mistakes.addAll(each.blueprint().model() == null ? List.of() : next.mistakes());
            }
          }
          return List.copyOf(mistakes);
        };
    if (catalog.poll(objections)) {
      changed.forEach((each, blueprint) -> each.changeCatalog(blueprint, store));
    }
  }

  /** Cleans up after deleted definitions. Never throws. */
  public void sweep() {
    trouble.attempt(
        "clean up its tables",
        () -> store.sweep(Set.copyOf(definitions.asMap().keySet())).forEach(this::forget));
  }

  /** Stores a change on the background thread, and plans again for all that it touches. */
  void commit(LoadedDefinition definition, Consumer<Store> change) {
    FutureTask<Boolean> work =
        new FutureTask<>(
            () -> {
              // Earlier calls go first, so that they cannot be taken for news after the change.
              definition.flush(store);
              change.accept(store);
              // It may have been evicted since the caller got it.
              definition.replanner.refresh();
              definitions.asMap().values().forEach(each -> each.replanner.refresh());
              return trouble.attempt("store a policy", () -> definition.replanner.save(store));
            });
    background.execute(work);
    try {
      work.get(COMMIT_WAIT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IllegalStateException("The change could not be stored.", e.getCause());
    } catch (InterruptedException | TimeoutException e) {
      work.cancel(false);
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new IllegalStateException("The change was not confirmed, and may not be stored.", e);
    }
  }
}
