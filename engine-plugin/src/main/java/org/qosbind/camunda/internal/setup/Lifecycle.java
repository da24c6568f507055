package org.qosbind.camunda.internal.setup;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.interceptor.CommandExecutor;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.DefinitionRegistry;
import org.qosbind.internal.runtime.store.BackgroundThread;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.jdbc.Deletions;
import org.qosbind.internal.runtime.store.jdbc.JdbcStore;
import org.qosbind.internal.runtime.store.jdbc.StoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a binder its store and its thread, from the engine's start to its close. Thread-safe. */
public final class Lifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);
  private static final Duration TICK = Duration.ofMillis(500);
  private static final int TICKS_BETWEEN_SWEEPS = 120;

  /** Leaves other nodes the time to link a version that was deployed just before. */
  private static final int TICKS_AFTER_DELETION = 3;

  private final ProcessEngineConfigurationImpl engine;
  private final DefinitionRegistry binder;
  private final Deletions deletions = new Deletions();
  private final AtomicInteger ticksToSweep = new AtomicInteger(TICKS_BETWEEN_SWEEPS);
  private final AtomicBoolean attached = new AtomicBoolean();
  private boolean binderStarted;
  private volatile @Nullable BackgroundThread background;
  private volatile @Nullable JdbcStore tables;

  /** To be called from a plugin's {@code preInit}. */
  public Lifecycle(ProcessEngineConfigurationImpl engine, DefinitionRegistry binder) {
    this.engine = engine;
    this.binder = binder;
    List<CommandInterceptor> interceptors =
        new ArrayList<>(
            Objects.requireNonNullElse(
                engine.getCustomPostCommandInterceptorsTxRequired(), List.of()));
    interceptors.add(new DeletionWatch(this::deleted));
    engine.setCustomPostCommandInterceptorsTxRequired(interceptors);
  }

  /** To be called from a plugin's {@code postInit}. A second call does nothing. */
  public void attach() {
    CommandExecutor executor = engine.getCommandExecutorSchemaOperations();
    if (!attached.getAndSet(true)) {
      engine.setCommandExecutorSchemaOperations(new SchemaOperations(engine, executor, this));
    }
  }

  /** Runs again if the configuration builds another engine after a close. */
  synchronized void start() {
    if (background != null) {
      return;
    }
    BackgroundThread thread = new BackgroundThread(String.valueOf(engine.getProcessEngineName()));
    background = thread;
    // The building thread may be in a Spring or JTA transaction, which DDL must not join.
    Store store = CompletableFuture.supplyAsync(this::openStore, thread).join();
    if (!binderStarted) {
      startBinder(store);
      tables = store instanceof JdbcStore jdbc ? jdbc : null;
      binderStarted = true;
    }
    thread.repeat(TICK, this::tick);
  }

  private void startBinder(Store store) {
    try {
      binder.start(store, this::inBackground);
    } catch (IllegalStateException e) {
      throw new ProcessEngineException(e.getMessage(), e);
    }
  }

  private void inBackground(Runnable work) {
    BackgroundThread thread = background;
    if (thread == null) {
      throw new RejectedExecutionException("The process engine is closed.");
    }
    thread.execute(work);
  }

  private Store openStore() {
    try {
      return JdbcStore.open(engine, deletions);
    } catch (StoreException e) {
      LOG.error(
          "qosbind cannot use the database. {} Then restart. Until then, policies, measurements and"
              + " API updates stay in this node's memory: other nodes do not see them, and a"
              + " restart loses them.",
          e.getMessage());
      return new MemoryStore(ids -> deletions.askEngine(engine, ids));
    }
  }

  private void tick() {
    binder.sync();
    if (ticksToSweep.updateAndGet(left -> left == 1 ? TICKS_BETWEEN_SWEEPS : left - 1)
        == TICKS_BETWEEN_SWEEPS) {
      binder.sweep();
    }
  }

  private void deleted(Collection<String> definitionsSeen) {
    deletions.witness(definitionsSeen);
    ticksToSweep.updateAndGet(left -> Math.min(left, TICKS_AFTER_DELETION));
  }

  /** Stops after a failed build, which drops no tables, as the engine drops none of its own. */
  void abort() {
    stop(binder::sync);
  }

  void close() {
    stop(
        () -> {
          binder.sync();
          if (ticksToSweep.get() <= TICKS_AFTER_DELETION) {
            binder.sweep();
          }
          JdbcStore store = tables;
          if (store != null) {
            store.close();
          }
        });
  }

  private synchronized void stop(Runnable last) {
    BackgroundThread thread = background;
    background = null;
    if (thread != null) {
      thread.stop(binderStarted ? last : () -> {});
    }
  }
}
