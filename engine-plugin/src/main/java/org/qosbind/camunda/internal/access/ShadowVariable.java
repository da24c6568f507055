package org.qosbind.camunda.internal.access;

import java.util.Map;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.camunda.bpm.engine.impl.variable.serializer.TypedValueSerializer;
import org.camunda.bpm.engine.variable.Variables;
import org.camunda.bpm.engine.variable.value.TypedValue;
import org.jspecify.annotations.Nullable;

/**
 * A variable that exists only in memory, and hides one of the same name until it is removed.
 *
 * <p>The engine's transient variables cannot do this: setting one fails with ENGINE-17006 if a
 * stored variable has the name, and so does storing that name later in the same transaction.
 */
public final class ShadowVariable extends VariableInstanceEntity {
  private static final long serialVersionUID = 1;

  private static final String NO_OWNER = "";

  private final String owner;
  private final @Nullable VariableInstanceEntity hidden;

  private ShadowVariable(
      String owner, String name, @Nullable Object value, @Nullable VariableInstanceEntity hidden) {
    this.name = name;
    this.owner = owner;
    this.hidden = hidden;
    isTransient = true;
    if (value instanceof String || value instanceof Long) {
      setPlain(TaskVariables.typed(value));
    } else {
      setValue(Variables.untypedValue(value, true));
    }
  }

  /** Names the serializer, since {@code setValue} would ask each of the engine's in turn. */
  @SuppressWarnings("unchecked") // It is the serializer for this type.
  private void setPlain(TypedValue value) {
    setSerializerName(value.getType().getName());
    ((TypedValueSerializer<TypedValue>) getSerializer()).writeValue(value, this);
    // Read now, so that later reads need no command.
    typedValueField.getTypedValue(false);
  }

  /** Shows a value on {@code host} for the activity instance {@code owner}. */
  static void put(ExecutionEntity host, String owner, String name, @Nullable Object value) {
    Map<String, VariableInstanceEntity> variables = VariableStores.live(host);
    ShadowVariable overlay = new ShadowVariable(owner, name, value, variables.get(name));
    overlay.setExecution(host);
    variables.put(name, overlay);
  }

  /** Shows the values on {@code host} for as long as the work runs. */
  public static void during(
      ExecutionEntity host, Map<String, ? extends @Nullable Object> values, Runnable work) {
    try {
      values.forEach((name, value) -> put(host, NO_OWNER, name, value));
      work.run();
    } finally {
      values.keySet().forEach(name -> remove(host, NO_OWNER, name));
    }
  }

  @Nullable VariableInstanceEntity hidden() {
    return hidden;
  }

  /** Undoes {@link #put}, also where the task has removed the variable itself. */
  static void remove(ExecutionEntity host, String owner, String name) {
    if (VariableStores.isLoaded(host)) {
      removeFrom(VariableStores.live(host), host, owner, name);
      removeFrom(VariableStores.removed(host), host, owner, name);
    }
  }

  private static void removeFrom(
      Map<String, VariableInstanceEntity> variables,
      ExecutionEntity host,
      String owner,
      String name) {
    if (variables.get(name) instanceof ShadowVariable overlay && overlay.owner.equals(owner)) {
      variables.remove(name);
      if (overlay.hidden != null) {
        VariableStores.live(host).put(name, overlay.hidden);
      }
    }
  }

  @Override
  public TypedValue getTypedValue() {
    return getTypedValue(true);
  }

  /** The value is an ordinary one, so that users can overwrite it, or store a copy of it. */
  @Override
  public TypedValue getTypedValue(boolean deserializeValue) {

    return typedValueField.getTypedValue(deserializeValue, false);
  }
}
