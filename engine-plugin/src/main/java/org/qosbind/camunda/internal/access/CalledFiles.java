package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.DeploymentEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionManager;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.CallSite;
import org.qosbind.internal.model.ModelReader.Input;

/**
 * Finds the file of the definition that a call activity would start. Answers are kept, since a
 * catalog change reads the models again outside any command. Thread-safe.
 */
final class CalledFiles implements Function<CallSite, Optional<Input>> {
  private final String deploymentId;
  private final @Nullable String tenant;
  private final Map<List<String>, Optional<Input>> answers = new ConcurrentHashMap<>();

  CalledFiles(ProcessDefinitionEntity caller) {
    deploymentId = caller.getDeploymentId();
    tenant = caller.getTenantId();
  }

  @Override
  public Optional<Input> apply(CallSite site) {
    CommandContext context = Context.getCommandContext();
    return answers.computeIfAbsent(
        List.of(site.key(), site.binding(), site.version()),
        key ->
            context == null
                ? Optional.empty()
                : context
                    .runWithoutAuthorization(() -> find(context, site))
                    .map(
                        called ->
                            new Input(called.getResourceName(), Definitions.content(called))));
  }

  private Optional<ProcessDefinitionEntity> find(CommandContext context, CallSite site) {
    ProcessDefinitionManager stored = context.getProcessDefinitionManager();
    String key = site.key();
    return switch (site.binding()) {
      case "version" ->
          Optional.of(site.version())
              .filter(version -> version.matches("[0-9]{1,9}"))
              .map(
                  v ->
                      stored.findProcessDefinitionByKeyVersionAndTenantId(
                          key, Integer.valueOf(v), tenant));
      case "versionTag" ->
          Optional.ofNullable(
              stored.findProcessDefinitionByKeyVersionTagAndTenantId(key, site.version(), tenant));
      case "deployment" ->
          beingDeployed(context, key)
              .or(
                  () ->
                      Optional.ofNullable(
                          stored.findProcessDefinitionByDeploymentAndKey(deploymentId, key)));
      default ->
          beingDeployed(context, key)
              .or(
                  () ->
                      Optional.ofNullable(
                          stored.findLatestProcessDefinitionByKeyAndTenantId(key, tenant)));
    };
  }

  /** Queries do not see the definitions of a deployment that is not flushed yet. */
  private Optional<ProcessDefinitionEntity> beingDeployed(CommandContext context, String key) {
    DeploymentEntity deployment = context.getDeploymentManager().findDeploymentById(deploymentId);
    List<ProcessDefinitionEntity> fresh =
        deployment != null && deployment.isNew()
            ? deployment.getDeployedArtifacts(ProcessDefinitionEntity.class)
            : null;
    return fresh == null
        ? Optional.empty()
        : fresh.stream().filter(d -> d.getKey().equals(key)).findFirst();
  }
}
