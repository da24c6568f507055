package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.DeploymentEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionManager;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.CallSite;
import org.qosbind.internal.model.Deployed;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ModelReader.Called;
import org.qosbind.internal.model.ModelReader.Input;

/**
 * Finds the file of the definition that a call activity of a deployment would start. Answers are
 * kept, since a catalog change reads the models again outside any command. Thread-safe.
 */
final class CalledFiles implements ModelReader.CalledFiles {
  private static final Pattern NO_TENANT = Pattern.compile("[$#]\\{\\s*null\\s*}");
  private static final Pattern OWN_TENANT =
      Pattern.compile("[$#]\\{\\s*execution\\.(tenantId|getTenantId\\(\\))\\s*}");

  /** What a {@link CallSite} says of the process to call. */
  private record Target(String key, String binding, String version, String tenant) {}

  private final String deploymentId;
  private final @Nullable String tenant;
  private final Map<Target, Optional<Called>> answers = new ConcurrentHashMap<>();

  /** Those of the deployments that the first caller reaches, one for each. */
  private final Map<String, CalledFiles> reached;

  CalledFiles(ProcessDefinitionEntity caller) {
    this(caller, new ConcurrentHashMap<>());
    reached.put(deploymentId, this);
  }

  private CalledFiles(ProcessDefinitionEntity caller, Map<String, CalledFiles> reached) {
    deploymentId = caller.getDeploymentId();
    tenant = caller.getTenantId();
    this.reached = reached;
  }

  @Override
  public Optional<Called> find(CallSite site) {
    CommandContext context = Context.getCommandContext();
    return answers.computeIfAbsent(
        new Target(site.key(), site.binding(), site.version(), site.tenant()),
        key ->
            context == null
                ? Optional.empty()
                : context.runWithoutAuthorization(() -> find(context, key)).map(this::called));
  }

  boolean wasAsked() {
    return !answers.isEmpty();
  }

  /** Whether all finders that it has reached would still give their answers. Needs a command. */
  boolean isCurrent() {
    CommandContext context = Context.getCommandContext();
    return reached.values().stream()
        .allMatch(
            finder ->
                finder.answers.entrySet().stream()
                    .allMatch(
                        answer ->
                            context
                                .runWithoutAuthorization(
                                    () -> finder.find(context, answer.getKey()))
                                .map(ProcessDefinitionEntity::getId)
                                .equals(
                                    answer.getValue().map(called -> called.definition().id()))));
  }

  private Called called(ProcessDefinitionEntity definition) {
    return new Called(
        new Input(definition.getResourceName(), Definitions.content(definition)),
        new Deployed(
            definition.getId(),
            definition.getVersion(),
            Objects.requireNonNullElse(definition.getTenantId(), "")),
        reached.computeIfAbsent(
            definition.getDeploymentId(), id -> new CalledFiles(definition, reached)));
  }

  private Optional<ProcessDefinitionEntity> find(CommandContext context, Target site) {
    String named = site.tenant();
    if (named.isEmpty()
        || site.binding().equals("deployment")
        || (tenant != null && OWN_TENANT.matcher(named).matches())) {
      return find(context, site, tenant);
    }
    if (NO_TENANT.matcher(named).matches()) {
      return find(context, site, null);
    }
    // Any other expression is known only to an instance.
    return named.contains("{") ? Optional.empty() : find(context, site, named);
  }

  private Optional<ProcessDefinitionEntity> find(
      CommandContext context, Target site, @Nullable String inTenant) {
    ProcessDefinitionManager stored = context.getProcessDefinitionManager();
    String key = site.key();
    return switch (site.binding()) {
      case "version" ->
          Optional.of(site.version())
              .filter(version -> version.matches("[0-9]{1,9}"))
              .map(
                  v ->
                      stored.findProcessDefinitionByKeyVersionAndTenantId(
                          key, Integer.valueOf(v), inTenant));
      case "versionTag" -> tagged(stored, site, inTenant);
      case "deployment" ->
          beingDeployed(context, key)
              .or(
                  () ->
                      Optional.ofNullable(
                          stored.findProcessDefinitionByDeploymentAndKey(deploymentId, key)));
      default ->
          beingDeployed(context, key)
              .filter(fresh -> Objects.equals(fresh.getTenantId(), inTenant))
              .or(
                  () ->
                      Optional.ofNullable(
                          stored.findLatestProcessDefinitionByKeyAndTenantId(key, inTenant)));
    };
  }

  /** Where several versions have the tag, the call itself will fail, but its caller deploys. */
  private static Optional<ProcessDefinitionEntity> tagged(
      ProcessDefinitionManager stored, Target site, @Nullable String tenant) {
    try {
      return Optional.ofNullable(
          stored.findProcessDefinitionByKeyVersionTagAndTenantId(
              site.key(), site.version(), tenant));
    } catch (ProcessEngineException e) {
      // A fault of the database has a cause. Camunda 7.17 has no exception class for it.
      if (e.getCause() != null) {
        throw e;
      }
      return Optional.empty();
    }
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
