package org.qosbind.camunda.internal.setup;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.ParseException;
import org.camunda.bpm.engine.Problem;
import org.camunda.bpm.engine.impl.bpmn.parser.ResourceReportImpl;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.deploy.Deployer;
import org.camunda.bpm.engine.impl.persistence.deploy.cache.DeploymentCache;
import org.camunda.bpm.engine.impl.persistence.entity.DeploymentEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.util.xml.Element;
import org.camunda.bpm.engine.impl.xml.ProblemImpl;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.access.UserCode;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.DefinitionRegistry;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.support.Messages;

/**
 * Validates and plans a new deployment, and rolls it back if it has mistakes. A re-parse passes
 * untouched: its definitions are loaded when a task first needs them.
 */
record PlanningDeployer(DefinitionRegistry registry, Installation installation)
    implements Deployer {

  @Override
  public void deploy(DeploymentEntity deployment) {
    List<ProcessDefinitionEntity> definitions =
        deployment.isNew() ? deployment.getDeployedArtifacts(ProcessDefinitionEntity.class) : null;
    if (definitions == null) {
      return;
    }
    List<DefinitionSource> sources =
        Definitions.sources(
            deployment, definitions.stream().filter(Definitions::isAnnotated).toList());
    if (sources.isEmpty()) {
      return;
    }
    forgetOnRollback(definitions.stream().map(ProcessDefinitionEntity::getId).toList());
    List<String> mistakes = new ArrayList<>(registry.deploy(sources));
    sources.forEach(source -> mistakes.addAll(unreadableConditions(source)));
    if (!mistakes.isEmpty()) {
      throw refusal(sources, mistakes);
    }
  }

  /** Of the same type as the engine's own refusal, which its REST API answers with 400. */
  private static ParseException refusal(List<DefinitionSource> sources, List<String> mistakes) {
    List<String> files = sources.stream().map(DefinitionSource::file).distinct().toList();
    Map<String, List<Problem>> byFile = new LinkedHashMap<>();
    for (String mistake : mistakes) {
      String file =
          files.stream()
              .filter(mistake::startsWith)
              .max(Comparator.comparingInt(String::length))
              .orElse(files.get(0));
      byFile
          .computeIfAbsent(file, name -> new ArrayList<>())
          .add(new ProblemImpl(Messages.oneLine(mistake), (Element) null));
    }
    ParseException refusal =
        new ParseException(
            Messages.list("qosbind rejects the deployment", mistakes), "", List.of(), List.of());
    refusal.getResorceReports().clear();
    byFile.forEach(
        (file, problems) ->
            refusal.getResorceReports().add(new ResourceReportImpl(file, problems, List.of())));
    return refusal;
  }

  /** Only the engine can tell whether it can parse a condition. */
  private static List<String> unreadableConditions(DefinitionSource source) {
    List<String> mistakes = new ArrayList<>();
    for (var task : source.tasks().entrySet()) {
      for (var condition : task.getValue().conditions().entrySet()) {
        try {
          UserCode.parse(condition.getValue());
        } catch (RuntimeException e) {
          mistakes.add(
              "%s, task %s, qos.when.%s: the expression cannot be read. %s"
                  .formatted(
                      source.file(),
                      Text.quote(task.getKey()),
                      condition.getKey(),
                      e.getMessage()));
        }
      }
    }
    return mistakes;
  }

  /** A later deployer or the commit can fail too, and the engine has cached the definitions. */
  private void forgetOnRollback(List<String> ids) {
    DeploymentCache engineCache = Context.getProcessEngineConfiguration().getDeploymentCache();
    Context.getCommandContext()
        .getTransactionContext()
        .addTransactionListener(
            TransactionState.ROLLED_BACK,
            context -> {
              ids.forEach(registry::forget);
              ids.forEach(engineCache::removeProcessDefinition);
            });
  }
}
