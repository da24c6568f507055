package org.qosbind.internal.runtime;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.budget.SpendingAccounts;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionReader;
import org.qosbind.internal.runtime.definition.Events;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.StoreState;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.support.Messages;

/**
 * The work of the sync thread, which alone changes stored documents, the catalog and routing
 * tables. {@link #round} and {@link #sweep} run on it. The other methods hand it work from any
 * thread.
 */
public final class SyncLoop {
  private static final long WAIT_SECONDS = 30;
  private static final long READ_WAIT_SECONDS = 3;

  /** A store that is down costs a time-out for each try, so a round gives up after a few. */
  private static final int MOST_FAILURES = 3;

  private final QosRuntime runtime;

  /** Evicted definitions whose last calls are not stored yet. */
  private final Set<LoadedDefinition> leaving = ConcurrentHashMap.newKeySet();

  private volatile boolean storeWorks = true;
  private CompletableFuture<?> checkingCatalog = CompletableFuture.completedFuture(null);

  /** Where the next round starts to write, so that a few failing definitions starve no others. */
  private int firstToFlush;

  SyncLoop(QosRuntime runtime) {
    this.runtime = runtime;
  }

  public StoreState storeState() {
    if (!storeWorks) {
      return StoreState.FAILING;
    }
    return runtime.store instanceof MemoryStore ? StoreState.MEMORY : StoreState.DATABASE;
  }

  /**
   * Takes in what other nodes have stored, stores this node's observations, and starts the plans
   * that are due. It waits for none of them, and never throws.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A plan logs its own faults.
  public void round() {
    Store store = runtime.store;
    List<LoadedDefinition> loaded = runtime.definitions.loaded();
    boolean read =
        FaultLog.BACKGROUND.run(
            "read its tables", () -> DocumentScope.pull(store, runtime.scopes.all()));
    boolean saved =
        read && FaultLog.BACKGROUND.run("store the catalog", () -> runtime.catalog.save(store));
    storeWorks = read && flush(loaded, store) && saved;
    FaultLog.BACKGROUND.run("reload the catalog", this::reloadCatalog);
    for (LoadedDefinition each : loaded) {
      if (!each.isPlanning() && !each.isUpToDate()) {
        FaultLog.BACKGROUND.run("plan", () -> refresh(each));
      }
    }
    runtime.events.tell(Events.Listener::synced);
  }

  /** Returns whether all was stored. What was not stays in memory for the next round. */
  private boolean flush(List<LoadedDefinition> loaded, Store store) {
    List<LoadedDefinition> all = Stream.concat(leaving.stream(), loaded.stream()).toList();
    int failures = 0;
    int tried = 0;
    while (tried < all.size() && failures < MOST_FAILURES) {
      LoadedDefinition each = all.get((firstToFlush + tried++) % all.size());
      // Removed first, so that a call which ends during the write adds it again.
      boolean left = leaving.remove(each);
      if (!FaultLog.BACKGROUND.run("store measurements", () -> each.flush(store))) {
        failures++;
        if (left) {
          leaving.add(each);
        }
      } else if (left) {
        each.release();
      }
    }
    firstToFlush = tried == all.size() ? 0 : (firstToFlush + tried) % all.size();
    return failures == 0;
  }

  /** A new policy is stored at once, unless the store is known to fail. */
  private CompletableFuture<?> refresh(LoadedDefinition definition) {
    return definition
        .refresh()
        .thenRun(
            () ->
                storeWorks =
                    storeWorks
                        && FaultLog.BACKGROUND.run(
                            "store a policy", () -> definition.save(runtime.store)));
  }

  /** A catalog that would leave a sound model without a policy counts as broken. */
  private void reloadCatalog() {
    CatalogSource.Reading file = checkingCatalog.isDone() ? runtime.catalog.poll() : null;
    if (file != null) {
      checkingCatalog =
          runtime.threads.solve(
              () -> mistakesWith(file.catalog()),
              mistakes -> {
                if (mistakes.isEmpty()) {
                  runtime.catalog.accept(file);
                } else {
                  runtime.catalog.reject(mistakes);
                }
              },
              fault -> runtime.catalog.reject(List.of(Messages.cause(fault))));
    }
  }

  private List<String> mistakesWith(Catalog catalog) {
    return runtime.definitions.loaded().stream()
        .map(LoadedDefinition::parsed)
        .filter(parsed -> parsed.model() != null && parsed.hasOtherCatalogThan(catalog))
        .flatMap(
            parsed ->
                new DefinitionReader(catalog).read(parsed.source()).resolved().mistakes().stream())
        .distinct()
        .toList();
  }

  /** Cleans up after deleted definitions. Never throws. */
  public void sweep() {
    FaultLog.BACKGROUND.run("clean up its tables", this::forgetDeleted);
  }

  private void forgetDeleted() {
    List<SpendingAccounts> accounts =
        runtime.scopes.all().stream()
            .filter(SpendingAccounts.class::isInstance)
            .map(SpendingAccounts.class::cast)
            .toList();
    Set<String> known =
        Stream.concat(
                runtime.definitions.loaded().stream().map(each -> each.source().id()),
                accounts.stream().flatMap(SpendingAccounts::definitionIds))
            .collect(Collectors.toSet());
    Set<String> deleted = runtime.store.sweep(known);
    deleted.forEach(runtime.definitions::forget);
    List<Budgets> loaded =
        runtime.definitions.loaded().stream().map(each -> each.router().budgets()).toList();
    accounts.stream()
        .filter(runtime.scopes.all()::contains)
        .forEach(each -> each.retire(runtime.store, deleted, loaded));
  }

  /** While the store is down, the number of evicted definitions that wait for it has a limit. */
  void flushOnceMore(LoadedDefinition evicted) {
    if (leaving.size() < Math.max(1000, runtime.tuning.cacheSize())) {
      leaving.add(evicted);
    } else if (!leaving.contains(evicted)) {
      evicted.release();
      FaultLog.BACKGROUND.warn(
          "keep an evicted definition's last measurements", "Raise cacheSize.");
    }
  }

  /** Has a definition that was just loaded checked, without waiting for the next round. */
  @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the engine is closed.
  void refreshSoon(LoadedDefinition definition) {
    onSyncThread(definition::refresh)
        .whenComplete((done, fault) -> definition.checked.complete(true));
  }

  /** Waits a little for the check of a policy that was loaded from the store. */
  public void awaitChecked(LoadedDefinition definition) {
    await(definition.checked, READ_WAIT_SECONDS);
  }

  /**
   * Makes a round now, and waits for the plans that it leads to. With it, tests need not sleep.
   *
   * @param sweeping whether to sweep as well
   */
  public void roundNow(boolean sweeping) {
    CompletableFuture<?> done =
        onSyncThread(
            () -> {
              if (sweeping) {
                sweep();
              }
              round();
              return checkingCatalog.thenCompose(
                  checked -> refreshAll(runtime.definitions.loaded()));
            });
    done.join();
  }

  /**
   * Stores an operator's change, and waits until all that it touches is planned again.
   *
   * @param change throws {@link IllegalArgumentException} to refuse
   */
  void commit(LoadedDefinition definition, Consumer<Store> change) {
    CompletableFuture<Void> stored =
        CompletableFuture.runAsync(
            () -> {
              // Earlier calls go first, so that they cannot be taken for news after the change.
              definition.flush(runtime.store);
              change.accept(runtime.store);
            },
            runtime.threads.sync());
    if (!await(stored, WAIT_SECONDS)) {
      stored.cancel(false);
      throw new IllegalStateException("The change was not confirmed, and may not be stored.");
    }
    // It goes first, and may have been evicted since the caller got it.
    CompletableFuture<?> own = onSyncThread(() -> refresh(definition));
    await(
        own.thenCompose(done -> onSyncThread(() -> refreshAll(runtime.definitions.loaded()))),
        WAIT_SECONDS);
    if (!own.isDone()) {
      throw new IllegalStateException("The change is stored, but its policy is not planned yet.");
    }
  }

  private CompletableFuture<?> refreshAll(List<LoadedDefinition> definitions) {
    return CompletableFuture.allOf(
        definitions.stream().map(this::refresh).toArray(CompletableFuture<?>[]::new));
  }

  /** The future fails if the engine is closed. */
  private CompletableFuture<?> onSyncThread(Supplier<CompletableFuture<?>> work) {
    return CompletableFuture.completedFuture(work)
        .thenComposeAsync(Supplier::get, runtime.threads.sync());
  }

  /** Returns false after a time-out or an interrupt. */
  private static boolean await(CompletableFuture<?> work, long seconds) {
    try {
      work.get(seconds, TimeUnit.SECONDS);
      return true;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IllegalArgumentException refusal
          ? refusal
          : new IllegalStateException("The change could not be stored.", e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (TimeoutException e) {
      return false;
    }
  }
}
