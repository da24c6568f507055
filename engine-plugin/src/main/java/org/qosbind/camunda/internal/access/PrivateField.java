package org.qosbind.camunda.internal.access;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.camunda.bpm.engine.ProcessEngineException;

/**
 * A field that the engine does not expose. Keep it, and a {@link #method}, in a static field: then
 * an engine that lacks it is refused at its start.
 */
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
    throw new ProcessEngineException(type + " has no field " + name);
  }

  /** A method that {@code type} declares. */
  public static Method method(Class<?> type, String name, Class<?>... parameters) {
    try {
      Method method = type.getDeclaredMethod(name, parameters);
      method.setAccessible(true);
      return method;
    } catch (NoSuchMethodException e) {
      throw new ProcessEngineException(type + " has no method " + name, e);
    }
  }

  public static Object call(Method method, Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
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
