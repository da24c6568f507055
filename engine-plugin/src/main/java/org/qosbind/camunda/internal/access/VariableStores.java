package org.qosbind.camunda.internal.access;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.impl.core.variable.scope.VariableStore;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;

/** Opens the maps in which an execution holds its variables during one command. */
public final class VariableStores {
  private static final PrivateField STORE =
      PrivateField.field(ExecutionEntity.class, "variableStore");
  private static final PrivateField LIVE = PrivateField.field(VariableStore.class, "variables");
  private static final PrivateField REMOVED =
      PrivateField.field(VariableStore.class, "removedVariables");

  private VariableStores() {}

  public static boolean isLoaded(ExecutionEntity execution) {
    return store(execution).isInitialized();
  }

  public static Map<String, VariableInstanceEntity> live(ExecutionEntity execution) {
    VariableStore<?> store = store(execution);
    store.forceInitialization();
    return map(LIVE, store);
  }

  static void replace(ExecutionEntity execution, Map<String, VariableInstanceEntity> variables) {
    LIVE.set(store(execution), variables);
  }

  /** The execution and those around it, as far as their variables are loaded. */
  public static List<ExecutionEntity> loadedScopes(ExecutionEntity execution) {
    List<ExecutionEntity> scopes = new ArrayList<>();
    for (ExecutionEntity scope = execution;
        scope != null;
        scope = scope.getParentId() == null ? null : scope.getParent()) {
      if (isLoaded(scope)) {
        scopes.add(scope);
      }
    }
    return scopes;
  }

  static Map<String, VariableInstanceEntity> removed(ExecutionEntity execution) {
    return map(REMOVED, store(execution));
  }

  private static VariableStore<?> store(ExecutionEntity execution) {
    return (VariableStore<?>) STORE.get(execution);
  }

  @SuppressWarnings("unchecked") // An execution's store holds nothing else.
  private static Map<String, VariableInstanceEntity> map(
      PrivateField field, VariableStore<?> store) {
    return (Map<String, VariableInstanceEntity>) field.get(store);
  }
}
