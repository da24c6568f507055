package org.qosbind.camunda.internal.engine;

import java.lang.reflect.Field;
import java.util.Map;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.core.variable.scope.VariableStore;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;

/** Opens the maps in which an execution holds its variables during one command. */
final class VariableStores {
  private static final Field STORE = field(ExecutionEntity.class, "variableStore");
  private static final Field LIVE = field(VariableStore.class, "variables");
  private static final Field REMOVED = field(VariableStore.class, "removedVariables");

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
    return (VariableStore<?>) read(STORE, execution);
  }

  @SuppressWarnings("unchecked") // An execution's store holds nothing else.
  private static Map<String, VariableInstanceEntity> map(Field field, VariableStore<?> store) {
    return (Map<String, VariableInstanceEntity>) read(field, store);
  }

  private static Object read(Field field, Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible at start", e);
    }
  }

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new ProcessEngineException(
          "qosbind does not support this engine version: " + type + " has no field " + name, e);
    }
  }
}
