package org.qosbind.camunda.internal.call;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityBehavior;
import org.qosbind.camunda.internal.access.PrivateField;

/** The members of a connector's behaviour. Connect is optional, so they are known only by name. */
record ConnectMembers(
    PrivateField id,
    PrivateField instance,
    PrivateField mapping,
    Method lookUp,
    Method responseParameters,
    Constructor<?> create) {
  static final String BEHAVIOR = "ServiceTaskConnectorActivityBehavior";

  static {
    // So that a Connect that lacks one is refused at the engine's start.
    String name =
        ProcessEngine.class.getPackageName().replace("bpm.engine", "connect.plugin.impl.");
    try {
      of(Class.forName(name + BEHAVIOR));
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      // This engine has no connectors.
    }
  }

  static ConnectMembers of(Class<?> behavior) {
    try {
      PrivateField instance = PrivateField.field(behavior, "connectorInstance");
      Class<?> request = instance.field().getType().getMethod("createRequest").getReturnType();
      Class<?> response = request.getMethod("execute").getReturnType();
      return new ConnectMembers(
          PrivateField.field(behavior, "connectorId"),
          instance,
          PrivateField.field(behavior, "ioMapping"),
          PrivateField.method(behavior, "ensureConnectorInitialized"),
          response.getMethod("getResponseParameters"),
          behavior.getConstructor(String.class, IoMapping.class));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("there is no member " + e.getMessage(), e);
    }
  }

  /** A behaviour for the same connector, with none of our hooks. */
  Object plainCopy(ActivityBehavior behavior) {
    try {
      return create.newInstance(id.get(behavior), null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
