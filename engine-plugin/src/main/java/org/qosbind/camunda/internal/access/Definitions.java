package org.qosbind.camunda.internal.access;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.core.model.PropertyMapKey;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.persistence.entity.DeploymentEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ResourceEntity;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.runtime.definition.DefinitionSource;

/** What the parse listener leaves on the engine's definitions, and their engine-free form. */
public final class Definitions {
  private static final String ANNOTATED = "qosbind.annotated";
  private static final PropertyMapKey<String, TaskAnnotations> TASKS =
      new PropertyMapKey<>("qosbind.tasks");

  private Definitions() {}

  public static void markAnnotated(ProcessDefinitionEntity definition) {
    definition.setProperty(ANNOTATED, true);
  }

  /** Whether the definition's file has an annotation anywhere. No other file is ever read. */
  public static boolean isAnnotated(ProcessDefinitionEntity definition) {
    return definition.getProperty(ANNOTATED) != null;
  }

  public static void markBound(
      ProcessDefinitionEntity definition, Map<String, TaskAnnotations> tasks) {
    definition.getProperties().set(TASKS, tasks);
  }

  /** Whether it has bound tasks, or goals for the processes that it calls. */
  public static boolean isBound(ProcessDefinitionEntity definition) {
    return definition.getProperties().contains(TASKS);
  }

  /** The bound tasks, by id. */
  public static Map<String, TaskAnnotations> tasks(ProcessDefinitionEntity definition) {
    return definition.getProperties().get(TASKS);
  }

  /** Reads the definition's file in the current command. */
  public static DefinitionSource source(ProcessDefinitionEntity definition) {
    return source(definition, content(definition), new CalledFiles(definition));
  }

  static byte[] content(ProcessDefinitionEntity definition) {
    CommandContext context = Context.getCommandContext();
    String deploymentId = definition.getDeploymentId();
    String file = definition.getResourceName();
    ResourceEntity resource =
        context.getResourceManager().findResourceByDeploymentIdAndResourceName(deploymentId, file);
    if (resource == null) {
      // Deployed in this very command, and not flushed yet.
      resource = context.getDeploymentManager().findDeploymentById(deploymentId).getResource(file);
    }
    return resource.getBytes();
  }

  /** Whether its calls, to any depth, still lead to the definitions that it was read with. */
  public static boolean callsAreCurrent(DefinitionSource source) {
    return !(source.calledFiles() instanceof CalledFiles called) || called.isCurrent();
  }

  /** Whether reading it has looked for any called process. */
  public static boolean hasCalls(DefinitionSource source) {
    return source.calledFiles() instanceof CalledFiles called && called.wasAsked();
  }

  /** A file is read once for all its processes, so they share what that finds. */
  public static List<DefinitionSource> sources(
      DeploymentEntity deployment, List<ProcessDefinitionEntity> definitions) {
    Map<String, CalledFiles> byFile = new HashMap<>();
    return definitions.stream()
        .map(
            d ->
                source(
                    d,
                    deployment.getResource(d.getResourceName()).getBytes(),
                    byFile.computeIfAbsent(d.getResourceName(), file -> new CalledFiles(d))))
        .toList();
  }

  private static DefinitionSource source(
      ProcessDefinitionEntity definition, byte[] content, CalledFiles called) {
    return new DefinitionSource(
        definition.getId(),
        definition.getKey(),
        definition.getVersion(),
        Objects.requireNonNullElse(definition.getTenantId(), ""),
        definition.getResourceName(),
        () -> content,
        tasks(definition),
        called);
  }
}
