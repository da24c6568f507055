package org.qosbind.camunda.internal.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.camunda.bpm.engine.impl.cfg.CommandChecker;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.CandidateChange;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.Steering;

/** The API: asks the engine whether a definition exists and who may touch it, then the runtime. */
final class EngineQosBind implements QosBind {
  private final ProcessEngineConfigurationImpl engine;
  private final QosRuntime runtime;

  EngineQosBind(ProcessEngineConfigurationImpl engine, QosRuntime runtime) {
    this.engine = engine;
    this.runtime = runtime;
  }

  @Override
  public Optional<ProcessPolicy> policy(String processDefinitionId) {
    return find(processDefinitionId, false)
        .filter(loaded -> !loaded.parsed().isIdle())
        .map(LoadedDefinition::policy)
        .map(PolicyView::new);
  }

  @Override
  public ProcessPolicy updateQos(
      String processDefinitionId, String taskId, String candidateId, Map<String, Double> values) {
    return apply(
        processDefinitionId,
        taskId,
        candidateId,
        on -> on.update(values, latestVersion(processDefinitionId, taskId)));
  }

  @Override
  public ProcessPolicy resetQos(String processDefinitionId, String taskId, String candidateId) {
    return apply(processDefinitionId, taskId, candidateId, Steering::reset);
  }

  @Override
  public ProcessPolicy drain(String processDefinitionId, String taskId, String candidateId) {
    return apply(processDefinitionId, taskId, candidateId, on -> on.drain(true));
  }

  @Override
  public ProcessPolicy restore(String processDefinitionId, String taskId, String candidateId) {
    return apply(processDefinitionId, taskId, candidateId, on -> on.drain(false));
  }

  @Override
  public ProcessPolicy previewQos(
      String processDefinitionId, String taskId, String candidateId, Map<String, Double> values) {
    return preview(
        processDefinitionId,
        taskId,
        candidateId,
        on -> on.update(values, latestVersion(processDefinitionId, taskId)));
  }

  @Override
  public ProcessPolicy previewDrain(
      String processDefinitionId, String taskId, String candidateId, boolean drained) {
    return preview(processDefinitionId, taskId, candidateId, on -> on.drain(drained));
  }

  @Override
  public ProcessPolicy previewReset(String processDefinitionId, String taskId, String candidateId) {
    return preview(processDefinitionId, taskId, candidateId, Steering::reset);
  }

  @Override
  public List<CandidateChange> changes(String processDefinitionId) {
    LoadedDefinition definition = require(processDefinitionId, false);
    return Steering.changes(definition).stream()
        .filter(entry -> mayRead(definition, entry.taskId()))
        .map(ApiViews::of)
        .toList();
  }

  private ProcessPolicy apply(
      String id, String taskId, String candidateId, Function<Steering, Steering.Change> change) {
    LoadedDefinition definition = requireToUpdate(id, taskId);
    Steering steering = new Steering(definition, taskId, candidateId);
    var authentication = engine.getIdentityService().getCurrentAuthentication();
    String user =
        authentication == null ? "" : Objects.requireNonNullElse(authentication.getUserId(), "");
    steering.apply(change.apply(steering), runtime, user);
    return new PolicyView(definition.policy());
  }

  private ProcessPolicy preview(
      String id, String taskId, String candidateId, Function<Steering, Steering.Change> change) {
    Steering steering = new Steering(requireToUpdate(id, taskId), taskId, candidateId);
    return new PolicyView(steering.preview(change.apply(steering)));
  }

  @Override
  public List<CandidateState> candidates(String processDefinitionId, String taskId) {
    LoadedDefinition definition = require(processDefinitionId, false);
    boolean hidden = !mayRead(definition, taskId);
    return definition.candidates(taskId).stream()
        .map(candidate -> hidden ? candidate.withoutEndpoint() : candidate)
        .map(ApiViews::of)
        .toList();
  }

  @Override
  public List<ProcessPolicy> callers(String processDefinitionId) {
    List<String> ids =
        engine
            .getCommandExecutorTxRequired()
            .execute(
                context ->
                    find(context, processDefinitionId, false).isEmpty()
                        ? List.<String>of()
                        : runtime.definitions.callers(processDefinitionId));
    List<ProcessPolicy> callers = new ArrayList<>();
    for (String id : ids.stream().filter(this::mayRead).toList()) {
      policy(id)
          .filter(policy -> policy.steered().containsValue(processDefinitionId))
          .ifPresent(callers::add);
    }
    return List.copyOf(callers);
  }

  @Override
  public List<PolicyChange> history(String processDefinitionId) {
    return require(processDefinitionId, false).history().stream().map(ApiViews::of).toList();
  }

  @Override
  public List<BudgetState> budgets(String processDefinitionId) {
    return require(processDefinitionId, false).router().budgets().snapshots().stream()
        .map(ApiViews::of)
        .toList();
  }

  /** Of the process in which the task is written. */
  private int latestVersion(String definitionId, String taskId) {
    String id = require(definitionId, true).parsed().origin(taskId).definition().id();
    return engine
        .getCommandExecutorTxRequired()
        .execute(
            context -> {
              var definitions = context.getProcessDefinitionManager();
              ProcessDefinitionEntity one = definitions.findLatestProcessDefinitionById(id);
              ProcessDefinitionEntity latest =
                  context.runWithoutAuthorization(
                      () ->
                          definitions.findLatestProcessDefinitionByKeyAndTenantId(
                              one.getKey(), one.getTenantId()));
              return latest == null ? one.getVersion() : latest.getVersion();
            });
  }

  /** A steered task's providers are those of its own process, whoever calls it. */
  private LoadedDefinition requireToUpdate(String id, String taskId) {
    LoadedDefinition definition = require(id, true);
    String origin = definition.parsed().origin(taskId).definition().id();
    if (!origin.equals(id)) {
      require(origin, true);
    }
    return definition;
  }

  /** A query keeps to the user's permissions and tenants, and logs no refusal. */
  private boolean mayRead(String id) {
    return engine
            .getRepositoryService()
            .createProcessDefinitionQuery()
            .processDefinitionId(id)
            .count()
        > 0;
  }

  private boolean mayRead(LoadedDefinition definition, String taskId) {
    String origin = definition.parsed().origin(taskId).definition().id();
    return origin.equals(definition.source().id()) || mayRead(origin);
  }

  private LoadedDefinition require(String id, boolean toUpdate) {
    return find(id, toUpdate)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No process definition with bound tasks has the id '" + id + "'."));
  }

  private Optional<LoadedDefinition> find(String id, boolean toUpdate) {
    Objects.requireNonNull(id, "processDefinitionId");
    Optional<LoadedDefinition> found =
        engine.getCommandExecutorTxRequired().execute(context -> find(context, id, toUpdate));
    // Within a command, this thread may hold the connection that the sync thread is waiting for.
    if (Context.getCommandContext() == null) {
      found.ifPresent(runtime.sync::awaitChecked);
    }
    return found;
  }

  private Optional<LoadedDefinition> find(CommandContext context, String id, boolean toUpdate) {
    ProcessDefinitionEntity stored =
        context.getProcessDefinitionManager().findLatestProcessDefinitionById(id);
    if (stored == null) {
      runtime.definitions.forget(id);
      return Optional.empty();
    }
    Consumer<CommandChecker> check =
        toUpdate
            ? checker -> checker.checkUpdateProcessDefinitionById(id)
            : checker -> checker.checkReadProcessDefinition(stored);
    engine.getCommandCheckers().forEach(check);
    ProcessDefinitionEntity parsed = engine.getDeploymentCache().resolveProcessDefinition(stored);
    return Definitions.isBound(parsed)
        ? Optional.of(runtime.definitions.get(id, () -> Definitions.source(parsed)))
        : Optional.empty();
  }
}
