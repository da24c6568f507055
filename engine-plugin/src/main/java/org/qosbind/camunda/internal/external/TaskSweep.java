package org.qosbind.camunda.internal.external;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.call.ExternalAddress;
import org.qosbind.camunda.internal.call.TaskBinding;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.routing.Recheck;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.store.jdbc.Connections;
import org.qosbind.internal.runtime.support.FaultLog;
import org.qosbind.internal.runtime.worker.TaskWatch;
import org.qosbind.internal.runtime.worker.Workers;

/**
 * Looks after the external tasks that nobody fetches or reports, with a {@link Survey} wherever a
 * {@link TaskWatch} asks for one. Every node does so; the engine's optimistic locking decides who
 * moves a task. For one thread, which may run users' expressions.
 */
public final class TaskSweep {
  private static final String ACTIVITY = "look after waiting external tasks";

  /** Bounds one round's work: 2,000 tasks read, or 200 moved. */
  private static final int ALLOWANCE = 200 * Survey.MOVE;

  /** Between two searches for tasks, and two loads of an evicted definition. */
  private static final long PAUSE_MILLIS = 60_000;

  private final ProcessEngineConfigurationImpl engine;
  private final Routers routers;
  private final Workers workers;
  private final OpenTasks tasks;
  private final Map<Workers.Key, Survey> surveys = new HashMap<>();
  private final Map<Workers.Key, Long> nextLoad = new HashMap<>();

  /** Those that the last round had no allowance left for, so that a long survey starves none. */
  private final Deque<Workers.Key> turns = new ArrayDeque<>();

  /** Tasks may wait that this node has not seen: from before its start, or from a lost node. */
  private boolean searchWanted = true;

  private long nextSearch = Long.MIN_VALUE;
  private volatile boolean stopped;

  public TaskSweep(ProcessEngineConfigurationImpl engine, Routers routers, Connections database) {
    this.engine = engine;
    this.routers = routers;
    workers = routers.runtime().workers;
    tasks = new OpenTasks(database);
  }

  /** Ends the round under way early. For any thread. */
  public void stop() {
    stopped = true;
  }

  /** Never throws. */
  public void round() {
    if (searchWanted && workers.now() >= nextSearch) {
      nextSearch = workers.now() + PAUSE_MILLIS;
      searchWanted = !FaultLog.BACKGROUND.run(ACTIVITY, this::search);
    }
    if (workers.watches.isEmpty()) {
      return;
    }
    Map<String, Router> loaded = new HashMap<>();
    for (LoadedDefinition each : routers.runtime().definitions.loaded()) {
      loaded.put(each.source().id(), each.router());
    }
    if (turns.isEmpty()) {
      turns.addAll(workers.watches.keySet());
    }
    int left = ALLOWANCE;
    while (left > 0 && !turns.isEmpty() && !stopped) {
      Workers.Key key = turns.remove();
      int allowance = left;
      Integer spent =
          FaultLog.BACKGROUND.get(
              ACTIVITY, () -> lookAfter(key, loaded.get(key.definitionId()), allowance));
      // A database that is down costs a time-out for each try.
      left -= spent == null ? ALLOWANCE : spent;
    }
  }

  private void search() {
    for (Workers.Key key : tasks.kinds()) {
      if (!stopped && !workers.watches.containsKey(key)) {
        FaultLog.BACKGROUND.run(ACTIVITY, () -> load(key));
      }
    }
  }

  /** Returns how much of the allowance it took. */
  private int lookAfter(Workers.Key key, @Nullable Router loaded, int allowance) {
    TaskWatch watch = workers.watch(key);
    Router router = loaded != null ? loaded : reload(key, watch);
    Recheck check = router == null ? null : Recheck.of(router, key.task());
    if (check == null) {
      return 0;
    }
    watch.notePolls(check);
    int spent = 0;
    // A survey that ejects a candidate makes the next one due.
    while (spent < allowance && !stopped && (surveys.containsKey(key) || watch.isDue(check))) {
      Survey survey = surveys.computeIfAbsent(key, due -> begin(due, watch, check));
      spent += survey.advance(check, allowance - spent, () -> stopped);
      if (survey.isDone()) {
        surveys.remove(key);
      }
    }
    return spent;
  }

  private Survey begin(Workers.Key key, TaskWatch watch, Recheck check) {
    searchWanted |= watch.begin(check);
    return new Survey(key, watch, tasks, engine.getCommandExecutorTxRequired(), routers);
  }

  /** An evicted definition is loaded again only for tasks that may be open, and rarely. */
  private @Nullable Router reload(Workers.Key key, TaskWatch watch) {
    if (!watch.suspects() && !surveys.containsKey(key)) {
      forget(key);
      return null;
    }
    if (workers.now() < nextLoad.getOrDefault(key, Long.MIN_VALUE)) {
      return null;
    }
    nextLoad.put(key, workers.now() + PAUSE_MILLIS);
    return load(key);
  }

  private @Nullable Router load(Workers.Key key) {
    Optional<Router> router =
        engine.getCommandExecutorTxRequired().execute(context -> watched(context, key));
    if (router.isEmpty()) {
      forget(key);
    }
    return router.orElse(null);
  }

  /** Empty if the definition is deleted, or the task was migrated to one without candidates. */
  private Optional<Router> watched(CommandContext context, Workers.Key key) {
    String id = key.definitionId();
    if (context.getProcessDefinitionManager().findLatestProcessDefinitionById(id) == null) {
      return Optional.empty();
    }
    ProcessDefinitionEntity definition =
        engine.getDeploymentCache().findDeployedProcessDefinitionById(id);
    ActivityImpl task = definition.findActivity(key.task());
    if (task == null || !TaskBinding.isBound(task) || !ExternalCall.isExternal(task)) {
      return Optional.empty();
    }
    Router router =
        routers.runtime().definitions.get(id, () -> Definitions.source(definition)).router();
    workers.watch(key).setOwnTopic(ExternalAddress.of(task).ownTopic());
    return Optional.of(router);
  }

  private void forget(Workers.Key key) {
    workers.watches.remove(key);
    surveys.remove(key);
    nextLoad.remove(key);
  }
}
