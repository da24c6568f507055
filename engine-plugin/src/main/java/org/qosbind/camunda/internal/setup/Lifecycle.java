package org.qosbind.camunda.internal.setup;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.Collection;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.interceptor.CommandExecutor;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.camunda.internal.external.TaskSweep;
import org.qosbind.camunda.internal.meter.RunningSurvey;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.jdbc.Deletions;
import org.qosbind.internal.runtime.store.jdbc.JdbcStore;
import org.qosbind.internal.runtime.store.jdbc.StoreException;
import org.qosbind.internal.runtime.support.BackgroundThread;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a runtime its store and its threads, from the engine's start to its close. Thread-safe. */
final class Lifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(Lifecycle.class);
  private static final Duration TICK = Duration.ofMillis(500);
  private static final int TICKS_BETWEEN_SWEEPS = 120;

  /** Leaves other nodes the time to link a version that was deployed just before. */
  private static final int TICKS_AFTER_DELETION = 3;

  private final ProcessEngineConfigurationImpl engine;
  private final QosRuntime runtime;
  private final Routers routers;
  private final Deletions deletions = new Deletions();
  private final AtomicInteger ticksToSweep = new AtomicInteger(TICKS_BETWEEN_SWEEPS);
  private final AtomicBoolean attached = new AtomicBoolean();

  /** Stays from one engine of this configuration to the next. */
  @GuardedBy("this")
  private @Nullable Store store;

  @GuardedBy("this")
  private @Nullable BackgroundThread sync;

  @GuardedBy("this")
  private @Nullable BackgroundThread solver;

  /**
   * The thread that looks after external tasks, running instances and called processes, with its
   * work.
   */
  private record Sweeping(
      BackgroundThread thread, TaskSweep tasks, RunningSurvey instances, CalledVersions calls) {}

  @GuardedBy("this")
  private @Nullable Sweeping sweeping;

  /** To be called from a plugin's {@code preInit}. */
  Lifecycle(ProcessEngineConfigurationImpl engine, Routers routers) {
    this.engine = engine;
    this.routers = routers;
    runtime = routers.runtime();
    engine.setCustomPostCommandInterceptorsTxRequired(
        Installation.append(
            engine.getCustomPostCommandInterceptorsTxRequired(), new DeletionWatch(this::deleted)));
  }

  /** To be called from a plugin's {@code postInit}. A second call does nothing. */
  void attach() {
    CommandExecutor executor = engine.getCommandExecutorSchemaOperations();
    if (!attached.getAndSet(true)) {
      engine.setCommandExecutorSchemaOperations(new SchemaOperations(engine, executor, this));
    }
  }

  /** Runs again if the configuration builds another engine after a close. */
  synchronized void start() {
    if (sync != null) {
      return;
    }
    String name = "qosbind-" + engine.getProcessEngineName();
    sync = new BackgroundThread(name);
    solver = new BackgroundThread(name + "-solver");
    // The building thread may be in a Spring or JTA transaction, which DDL must not join.
    Store opened = CompletableFuture.supplyAsync(this::openStore, sync).join();
    Store used = Objects.requireNonNullElse(store, opened);
    try {
      runtime.start(used, new Threads(sync, orOnCaller(solver)));
    } catch (IllegalStateException e) {
      throw new ProcessEngineException(e.getMessage(), e);
    }
    store = used;
    sync.repeat(TICK, this::tick);
    TaskSweep tasks = new TaskSweep(engine, routers, new EngineConnections(engine));
    RunningSurvey instances = new RunningSurvey(runtime, new EngineConnections(engine));
    CalledVersions calls = new CalledVersions(engine, runtime);
    sweeping = new Sweeping(new BackgroundThread(name + "-tasks"), tasks, instances, calls);
    sweeping.thread.repeat(TICK, tasks::round);
    sweeping.thread.repeat(TICK, instances::round);
    sweeping.thread.repeat(TICK, calls::round);
  }

  void sweepTasksNow() {
    now(
        running -> {
          running.tasks.round();
          running.instances.survey();
        });
  }

  void checkCallsNow() {
    now(running -> running.calls.check(true));
  }

  private void now(Consumer<Sweeping> work) {
    Sweeping running;
    synchronized (this) {
      running = sweeping;
    }
    if (running != null) {
      CompletableFuture.runAsync(() -> work.accept(running), running.thread).join();
    }
  }

  /** The solver thread stops first, and the last round then solves by itself. */
  private static Executor orOnCaller(Executor thread) {
    return work -> {
      try {
        thread.execute(work);
      } catch (RejectedExecutionException stopped) {
        work.run();
      }
    };
  }

  private Store openStore() {
    try {
      return JdbcStore.open(new EngineConnections(engine), deletions);
    } catch (StoreException e) {
      LOG.error(
          "qosbind cannot use the database. {} Then restart. Until then, policies, measurements and"
              + " API updates stay in this node's memory: other nodes do not see them, and a"
              + " restart loses them.",
          e.getMessage());
      return new MemoryStore(ids -> deletions.among(ids, this::deployed));
    }
  }

  private Set<String> deployed(Set<String> ids) {
    return engine
        .getCommandExecutorTxRequired()
        .execute(
            context -> {
              var definitions = context.getProcessDefinitionManager();
              return ids.stream()
                  .filter(id -> definitions.findLatestProcessDefinitionById(id) != null)
                  .collect(Collectors.toSet());
            });
  }

  private void tick() {
    runtime.sync.round();
    if (ticksToSweep.updateAndGet(left -> left == 1 ? TICKS_BETWEEN_SWEEPS : left - 1)
        == TICKS_BETWEEN_SWEEPS) {
      runtime.sync.sweep();
    }
  }

  private void deleted(Collection<String> definitionsSeen) {
    deletions.witness(definitionsSeen);
    ticksToSweep.updateAndGet(left -> Math.min(left, TICKS_AFTER_DELETION));
  }

  /** Stops after a failed build, which drops no tables, as the engine drops none of its own. */
  void abort() {
    stop(used -> runtime.sync.round());
  }

  void close() {
    stop(
        used -> {
          runtime.sync.round();
          if (ticksToSweep.get() <= TICKS_AFTER_DELETION) {
            runtime.sync.sweep();
          }
          if (used instanceof JdbcStore tables) {
            tables.close();
          }
        });
  }

  private synchronized void stop(Consumer<Store> last) {
    if (sweeping != null) {
      sweeping.tasks.stop();
      sweeping.thread.stop();
      sweeping = null;
    }
    if (sync != null && solver != null) {
      Optional<Store> used = Optional.ofNullable(store);
      solver.stop();
      sync.execute(() -> used.ifPresent(last));
      sync.stop();
      sync = null;
    }
  }
}
