package org.qosbind.camunda.internal.access;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.camunda.bpm.engine.ProcessEngineException;

/** A field that the engine does not expose. */
public record PrivateField(Field field) {

  public static PrivateField field(Class<?> type, String name) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return new PrivateField(field);
        }
      }
    }
    throw new ProcessEngineException(
        "qosbind does not support this engine version: " + type + " has no field " + name);
  }

  /** Calls a method without parameters that {@code type} declares. */
  public static void call(Class<?> type, String name, Object target) {
    try {
      Method method = type.getDeclaredMethod(name);
      method.setAccessible(true);
      method.invoke(target);
    } catch (ReflectiveOperationException e) {
      throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
    }
  }

  public Object get(Object holder) {
    try {
      return field.get(holder);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }

  public void set(Object holder, Object value) {
    try {
      field.set(holder, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(field + " was made accessible", e);
    }
  }
}
