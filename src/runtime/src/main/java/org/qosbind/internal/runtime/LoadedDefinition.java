package org.qosbind.internal.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.definition.DefinitionReader;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.ParsedDefinition;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.provider.ProviderPool;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.replanning.Replanner;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.routing.RoutingTable;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.task.Advice;
import org.qosbind.internal.runtime.task.BoundDefinition;
import org.qosbind.internal.runtime.task.BoundTask;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One definition in memory: its {@link Router} for tasks, its {@link Replanner} for the sync
 * thread, and what the API shows of it. The public methods are thread-safe.
 */
public final class LoadedDefinition {

  private static final Logger LOG = LoggerFactory.getLogger(LoadedDefinition.class);

  final DefinitionDocuments documents;
  final Replanner replanner;

  private final QosRuntime runtime;
  private final DefinitionSource source;
  private final Router router;

  /** The scopes that it holds in the runtime's registry. */
  private final Map<String, DocumentScope> scopes = new ConcurrentHashMap<>();

  private volatile boolean evicted;
  private volatile boolean released;
  private volatile boolean called;

  /** A newer reading of the processes that it calls, until the sync thread takes it. */
  private volatile @Nullable ParsedDefinition relinked;

  /** Completes once the sync thread has checked the policy that it was loaded with. */
  final CompletableFuture<Boolean> checked = new CompletableFuture<>();

  // For the sync thread.
  private CompletableFuture<?> planning = CompletableFuture.completedFuture(null);
  private int scopesLinked;
  private final Set<String> logged = new HashSet<>();
  private final BreachLog breaches;

  LoadedDefinition(ParsedDefinition read, RoutingState state, QosRuntime runtime) {
    this.runtime = runtime;
    source = read.source();
    breaches = new BreachLog(source.id());
    ProcessModel model = read.model();
    // A budget must charge the very first call activity, so its price cannot wait.
    ParsedDefinition parsed =
        model != null && !Budgets.statedIn(model).isEmpty() ? resolve(read) : read;
    parsed.logWarnings(runtime.tuning.measure(), List.of());
    DefinitionDocuments blank = new DefinitionDocuments(source.id());
    List<DocumentScope> known = new ArrayList<>(state.pools().values());
    known.add(blank);
    BoundDefinition bound = bind(parsed, known);
    bound.tasks().values().stream()
        .filter(task -> state.accounts().containsKey(task.id))
        .forEach(
            task -> task.limits.inherit(Objects.requireNonNull(state.accounts().get(task.id))));
    documents = (DefinitionDocuments) scopes.getOrDefault(blank.scope(), blank);
    router =
        new Router(
            bound,
            documents,
            runtime.tuning,
            runtime.calls,
            runtime.events,
            state.tables(),
            this::onUnstored);
    replanner = new Replanner(router, runtime.plans);
    if (!replanner.serveStored()) {
      if (parsed.awaitsCalledValues()) {
        rebind(resolve(parsed));
      }
      replanner.refresh(Threads.DIRECT).join();
      checked.complete(true);
    }
  }

  /** After a fault, the calls count as their {@code qos.fixed} until a round has more luck. */
  private ParsedDefinition resolve(ParsedDefinition parsed) {
    return Objects.requireNonNullElse(
        FaultLog.BACKGROUND.get("plan a called process", parsed::resolved), parsed);
  }

  /** Links a reading to this node's providers and accounts. Those that it lacks take one query. */
  private BoundDefinition bind(ParsedDefinition parsed, List<DocumentScope> alsoToLoad) {
    ProcessModel model = parsed.model();
    Map<String, DocumentScope> blanks = new HashMap<>();
    alsoToLoad.forEach(scope -> blanks.put(scope.scope(), scope));

    parsed.steered().values().stream()
        .map(call -> new Callers(call.definition().id()))
        .forEach(callers -> blanks.put(callers.scope(), callers));
    Budgets.accounts(source, parsed.stated()).forEach(scope -> blanks.put(scope.scope(), scope));
    Map<String, String> poolOf = new HashMap<>();
    for (Task task : parsed.tasks()) {
      String service = parsed.services().get(task.id());
      String scope = ProviderPool.scope(parsed.origin(task.id()), service);
      blanks.computeIfAbsent(
          scope, name -> new ProviderPool(name, service != null, runtime.tuning));
      poolOf.put(task.id(), scope);
    }
    scopes.putAll(runtime.scopes.acquire(this, blanks, this::load));

    Map<String, BoundTask> tasks = new LinkedHashMap<>();
    for (Task task : parsed.tasks()) {
      var pool = (ProviderPool) Objects.requireNonNull(scopes.get(poolOf.get(task.id())));
      Map<String, RateLimit> capacities =
          model == null ? Map.of() : model.capacities().of(task.id());
      tasks.put(task.id(), new BoundTask(parsed, task, capacities, pool, runtime.tuning.clock()));
    }

    return new BoundDefinition(
        parsed,
        tasks,
        new Budgets(source, parsed.stated(), scopes, runtime.tuning),
        new Conditions(parsed));
  }

  private void load(List<DocumentScope> blanks) {
    // After a failure, the declared values count until a round has read the stored ones.
    FaultLog.TASKS.run(
        "read what is stored for a definition", () -> DocumentScope.load(runtime.store, blanks));
  }

  private void rebind(ParsedDefinition parsed) {
    boolean measure = runtime.tuning.measure();
    parsed.logWarnings(measure, replanner.definition().parsed().warnings(measure));
    replanner.rebind(bind(parsed, List.of()));
    if (released) {
      // It was dropped while the solver thread worked for it.
      release();
    }
  }

  /** Whether a refresh would find nothing to do, as in most rounds. For the sync thread. */
  boolean isUpToDate() {
    ParsedDefinition parsed = replanner.definition().parsed();
    return relinked == null
        && replanner.isUpToDate()
        && !parsed.awaitsCalledValues()
        && !parsed.hasOtherCatalogThan(runtime.catalog.catalog());
  }

  /** Whether the solver thread is working for it. For the sync thread. */
  boolean isPlanning() {
    return !planning.isDone();
  }

  /**
   * Brings the routing table up to date, after any plan that is under way. For the sync thread.
   *
   * @return completes on that thread, once the table is in force
   */
  CompletableFuture<?> refresh() {
    planning = isPlanning() ? planning.thenCompose(done -> update()) : update();
    return planning;
  }

  private CompletableFuture<?> update() {
    ParsedDefinition parsed = replanner.definition().parsed();
    ParsedDefinition newer = relinked;
    if (newer != null) {
      return replanner.reread(newer::resolved, next -> takeOver(newer, next), runtime.threads);
    }
    Catalog catalog = runtime.catalog.catalog();
    boolean outdated = parsed.hasOtherCatalogThan(catalog);
    if (!outdated && !parsed.awaitsCalledValues()) {
      return replanner.refresh(runtime.threads);
    }
    return replanner.reread(
        () -> outdated ? parsed.with(catalog) : parsed.resolved(), this::rebind, runtime.threads);
  }

  /** A called process that leaves this one without a plan does not take its last one away. */
  private void takeOver(ParsedDefinition read, ParsedDefinition resolved) {
    if (resolved.mistakes().isEmpty() || replanner.definition().parsed().model() == null) {
      rebind(resolved);
    } else {
      LOG.error(
          "{}",
          Messages.list(
              "A new version of a called process is not used for " + Messages.oneLine(source.id()),
              resolved.mistakes()));
    }
    relinked = read.equals(relinked) ? null : relinked;
  }

  /**
   * Reads it again, since its calls now lead to other definitions. It is planned in the background.
   */
  public void relink(DefinitionSource current) {
    relinked = new DefinitionReader(runtime.catalog.catalog()).read(current);
    runtime.sync.refreshSoon(this);
  }

  /** Stores what this node has seen. For the sync thread. */
  void flush(Store store) {
    link(store);
    long now = runtime.tuning.clock().millis();
    router.budgets().flush(store);
    tasks().values().forEach(task -> task.pool.flush(store, now));
    documents.flush(store, parsed().model(), now, runtime.tuning.halfLife().toMillis());
    replanner.save(store);
    logAdvice();
    breaches.review(documents.instances);
  }

  /** Stores a new policy, if there is one. For the sync thread. */
  void save(Store store) {
    link(store);
    replanner.save(store);
  }

  /** A sweep removes the documents of a scope that no definition is linked to. */
  private void link(Store store) {
    if (scopes.size() != scopesLinked) {
      store.link(source.id(), Set.copyOf(scopes.keySet()));
      scopes.values().stream()
          .filter(Callers.class::isInstance)
          .forEach(callers -> ((Callers) callers).add(store, source.id()));
      scopesLinked = scopes.size();
    }
  }

  /** The cache has dropped it. A call that is still under way may yet bring something to store. */
  void evicted() {
    evicted = true;
    onUnstored();
  }

  private void onUnstored() {
    if (!called) {
      called = true;
    }
    if (evicted) {
      runtime.sync.flushOnceMore(this);
    }
  }

  void release() {
    released = true;
    runtime.scopes.release(this, scopes.keySet());
  }

  public DefinitionSource source() {
    return source;
  }

  /** The source of its newest reading, which need not be in force yet. */
  public DefinitionSource latestSource() {
    ParsedDefinition pending = relinked;
    return (pending != null ? pending : parsed()).source();
  }

  public Router router() {
    return router;
  }

  public PolicySnapshot policy() {
    RoutingTable table = router.table();
    ParsedDefinition parsed = table.definition().parsed();
    List<String> notices = new ArrayList<>(parsed.warnings(runtime.tuning.measure()));
    if (!parsed.services().isEmpty()) {
      notices.addAll(runtime.catalog.notices());
    }
    notices.addAll(advice().values());
    notices.addAll(router.budgets().notices());
    RealisedSnapshot realised = documents.instances.realised();
    notices.addAll(realised.breaches().values());
    notices.addAll(
        parsed.burdens(
            table.policy().constraints().stream()
                .filter(c -> !c.holds())
                .map(c -> c.name())
                .toList()));
    return new PolicySnapshot(
        source.id(),
        table.policy().with(router.budgets().snapshots()),
        table.definition().tasks(),
        notices,
        parsed.steered(),
        documents.substitutions(),
        realised.with(router.budgets().standings()));
  }

  private Map<String, String> advice() {
    ProcessModel model = parsed().model();
    Map<String, String> advice = new LinkedHashMap<>();
    if (model != null) {
      tasks().values().forEach(task -> advice.putAll(Advice.on(task, model.problem().goals())));
    }
    return advice;
  }

  /** Logs each piece of advice once, and looks only after new calls. */
  private void logAdvice() {
    if (called) {
      called = false;
      advice()
          .forEach(
              (key, text) -> {
                if (logged.add(key)) {
                  LOG.warn("{}", text);
                }
              });
    }
  }

  /** The last policies, oldest first. */
  public List<PolicyRecord.Change> history() {
    return router.table().policy().history();
  }

  public List<CandidateSnapshot> candidates(String taskId) {
    BoundTask task = task(taskId);
    Map<String, Double> realised = documents.recent.shares(taskId);
    return task.slots().values().stream()
        .map(slot -> CandidateSnapshot.of(task, slot, realised, runtime.tuning.measure()))
        .toList();
  }

  public ParsedDefinition parsed() {
    return router.table().definition().parsed();
  }

  Map<String, BoundTask> tasks() {
    return router.table().definition().tasks();
  }

  BoundTask task(String taskId) {
    BoundTask task = tasks().get(taskId);
    if (task == null) {
      throw new IllegalArgumentException(
          source.place() + ": '" + taskId + "' is no bound task. These are: " + tasks().keySet());
    }
    return task;
  }
}
