package org.qosbind.camunda.internal.setup;

import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.EngineTables;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Has a caller read again once a process that it calls is deployed or deleted, on any node. For one
 * thread.
 */
final class CalledVersions {
  private static final String ACTIVITY = "look for new versions of called processes";

  /** Rounds of half a second between two looks for other nodes' deployments. */
  private static final int ROUNDS = 4;

  /** Changes with every deployment and deletion. */
  private static final String STATE =
      "select (select count(*) from {}ACT_RE_PROCDEF), max(DEPLOY_TIME_) from {}ACT_RE_DEPLOYMENT";

  private final ProcessEngineConfigurationImpl engine;
  private final QosRuntime runtime;
  private final EngineTables tables;

  /** The state against which each caller was last checked. */
  private final Map<LoadedDefinition, String> checked = new WeakHashMap<>();

  private int roundsLeft;

  CalledVersions(ProcessEngineConfigurationImpl engine, QosRuntime runtime) {
    this.engine = engine;
    this.runtime = runtime;
    tables = new EngineTables(new EngineConnections(engine));
  }

  /** Checks in every so many rounds. Never throws. */
  void round() {
    if (--roundsLeft <= 0) {
      check(false);
    }
  }

  /** Never throws. With {@code all}, it does not trust the state to have changed. */
  void check(boolean all) {
    roundsLeft = ROUNDS;
    List<LoadedDefinition> callers =
        runtime.definitions.loaded().stream()
            .filter(each -> Definitions.hasCalls(each.latestSource()))
            .toList();
    String state =
        callers.isEmpty()
            ? null
            : FaultLog.BACKGROUND.get(
                ACTIVITY,
                () ->
                    tables
                        .query(
                            STATE, List.of(), 1, row -> row.getString(1) + " " + row.getString(2))
                        .get(0));
    for (LoadedDefinition caller : callers) {
      if (state != null
          && (all || !state.equals(checked.get(caller)))
          && FaultLog.BACKGROUND.run(
              ACTIVITY,
              () ->
                  engine
                      .getCommandExecutorTxRequired()
                      .execute(context -> relink(context, caller)))) {
        checked.put(caller, state);
      }
    }
  }

  private boolean relink(CommandContext context, LoadedDefinition caller) {
    ProcessDefinitionEntity stored =
        context.getProcessDefinitionManager().findLatestProcessDefinitionById(caller.source().id());
    boolean outdated = stored != null && !Definitions.callsAreCurrent(caller.latestSource());
    if (stored != null && outdated) {
      caller.relink(
          Definitions.source(engine.getDeploymentCache().resolveProcessDefinition(stored)));
    }
    return outdated;
  }
}
