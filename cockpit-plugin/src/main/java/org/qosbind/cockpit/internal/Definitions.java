package org.qosbind.cockpit.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.authorization.Permissions;
import org.camunda.bpm.engine.authorization.Resources;
import org.camunda.bpm.engine.impl.identity.Authentication;
import org.camunda.bpm.engine.repository.ProcessDefinition;
import org.camunda.bpm.engine.repository.ProcessDefinitionQuery;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.camunda.bpm.model.bpmn.instance.FlowElement;
import org.camunda.bpm.model.xml.instance.ModelElementInstance;
import org.jspecify.annotations.Nullable;

/** The engine's definitions as one user sees them. It keeps its answers, so is for one request. */
final class Definitions {
  private final ProcessEngine engine;
  private final Authentication user;
  private final Map<String, Optional<ProcessDefinition>> found = new HashMap<>();
  private final Map<String, Boolean> updatable = new HashMap<>();
  private final Map<String, BpmnModelInstance> models = new HashMap<>();

  Definitions(ProcessEngine engine, Authentication user) {
    this.engine = engine;
    this.user = user;
  }

  Optional<ProcessDefinition> readable(String id) {
    return found.computeIfAbsent(
        id, key -> Optional.ofNullable(query().processDefinitionId(key).singleResult()));
  }

  /** The newest version of a process, if the user may read it. */
  Optional<ProcessDefinition> latest(String key, @Nullable String tenant) {
    ProcessDefinitionQuery query = query().processDefinitionKey(key).latestVersion();
    return Optional.ofNullable(
        (tenant == null ? query.withoutTenantId() : query.tenantIdIn(tenant)).singleResult());
  }

  boolean mayChange(String id) {
    return updatable.computeIfAbsent(id, key -> readable(key).filter(this::mayUpdate).isPresent());
  }

  /** Null if the element has no name, or the user may not read the definition. */
  @Nullable String elementName(String id, String elementId) {
    if (readable(id).isEmpty()) {
      return null;
    }
    BpmnModelInstance model =
        models.computeIfAbsent(id, engine.getRepositoryService()::getBpmnModelInstance);
    // All threads share the engine's cached model, and a DOM is not safe even for readers.
    synchronized (model) {
      ModelElementInstance element = model.getModelElementById(elementId);
      return element instanceof FlowElement named ? named.getName() : null;
    }
  }

  /** It leaves out other tenants' definitions, and those that the user may not read. */
  private ProcessDefinitionQuery query() {
    return engine.getRepositoryService().createProcessDefinitionQuery();
  }

  private boolean mayUpdate(ProcessDefinition definition) {
    return !engine.getProcessEngineConfiguration().isAuthorizationEnabled()
        || engine
            .getAuthorizationService()
            .isUserAuthorized(
                user.getUserId(),
                user.getGroupIds(),
                Permissions.UPDATE,
                Resources.PROCESS_DEFINITION,
                definition.getKey());
  }
}
