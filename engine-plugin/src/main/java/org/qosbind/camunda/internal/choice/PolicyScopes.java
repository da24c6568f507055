package org.qosbind.camunda.internal.choice;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Session;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/** Finds each instance's {@link PolicyScope} once in a command, so that all its hooks agree. */
final class PolicyScopes implements Session {
  private final Map<String, Optional<PolicyScope>> byInstance = new HashMap<>();

  private PolicyScopes() {}

  /** Null for an instance that has no bound task, and that no caller steers. */
  static @Nullable PolicyScope of(ExecutionEntity instance, Routers routers) {
    if (instance.getSuperExecutionId() == null) {
      return own(instance, routers);
    }
    PolicyScopes known =
        (PolicyScopes)
            Context.getCommandContext()
                .getSessions()
                .computeIfAbsent(PolicyScopes.class, type -> new PolicyScopes());
    // A migration changes the definition within a command.
    String key = instance.getId() + " " + instance.getProcessDefinitionId();
    Optional<PolicyScope> scope = known.byInstance.get(key);
    if (scope == null || !scope.stream().allMatch(found -> found.isCurrent(instance))) {
      PolicyScope steered =
          FaultLog.TASKS.get(
              "find the process that steers an instance", () -> steered(instance, routers));
      scope = Optional.ofNullable(steered != null ? steered : own(instance, routers));
      known.byInstance.put(key, scope);
    }
    return scope.orElse(null);
  }

  private static @Nullable PolicyScope own(ExecutionEntity instance, Routers routers) {
    return Definitions.isBound(instance.getProcessDefinition())
        ? new PolicyScope(routers.of(instance), "", instance)
        : null;
  }

  /** The outermost caller that has planned these very versions at these places. */
  private static @Nullable PolicyScope steered(ExecutionEntity instance, Routers routers) {
    PolicyScope found = null;
    // Each instance below the caller, with its path from there.
    Map<ExecutionEntity, String> paths = new HashMap<>();
    ExecutionEntity called = instance;
    for (ExecutionEntity call;
        (call = called.getSuperExecution()) != null;
        called = call.getProcessInstance()) {
      String activity = call.getActivityId();
      paths.replaceAll((below, path) -> activity + SteeredCall.SEPARATOR + path);
      paths.put(called, activity);
      Router router = Definitions.isBound(call.getProcessDefinition()) ? routers.of(call) : null;
      if (router != null
          && paths.entrySet().stream()
              .allMatch(
                  below ->
                      router.steers(below.getValue(), below.getKey().getProcessDefinitionId()))) {
        found =
            new PolicyScope(
                router, paths.get(instance) + SteeredCall.SEPARATOR, call.getProcessInstance());
      }
    }
    return found;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
