package org.qosbind.camunda.internal.engine;

import java.util.Map;
import org.camunda.bpm.engine.impl.core.variable.scope.VariableStore;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;

/** Opens the maps in which an execution holds its variables during one command. */
final class VariableStores {
  private static final Hidden STORE = Hidden.field(ExecutionEntity.class, "variableStore");
  private static final Hidden LIVE = Hidden.field(VariableStore.class, "variables");
  private static final Hidden REMOVED = Hidden.field(VariableStore.class, "removedVariables");

  private VariableStores() {}

  /** Loads this class, so that an engine without these fields fails at start and not in a task. */
  static void requireAccess() {}

  static boolean isLoaded(ExecutionEntity execution) {
    return store(execution).isInitialized();
  }

  static Map<String, VariableInstanceEntity> live(ExecutionEntity execution) {
    VariableStore<?> store = store(execution);
    store.forceInitialization();
    return map(LIVE, store);
  }

  static Map<String, VariableInstanceEntity> removed(ExecutionEntity execution) {
    return map(REMOVED, store(execution));
  }

  private static VariableStore<?> store(ExecutionEntity execution) {
    return (VariableStore<?>) STORE.get(execution);
  }

  @SuppressWarnings("unchecked") // An execution's store holds nothing else.
  private static Map<String, VariableInstanceEntity> map(Hidden field, VariableStore<?> store) {
    return (Map<String, VariableInstanceEntity>) field.get(store);
  }
}
