package org.qosbind.camunda.internal.access;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.List;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.core.variable.event.VariableEvent;
import org.camunda.bpm.engine.impl.event.EventHandler;
import org.camunda.bpm.engine.impl.event.EventType;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;

/**
 * Keeps the plugin from firing conditional events. One that does not interrupt starts its handler
 * at each change of a variable, for as long as its condition holds.
 */
public final class ConditionalEvents {
  private ConditionalEvents() {}

  /**
   * Has the engine ignore changes of our variables. We write them past its listeners, but a restart
   * does not, nor does a client that sends back what it has read.
   */
  public static void filter(ProcessEngineConfigurationImpl configuration) {
    configuration
        .getEventHandlers()
        .computeIfPresent(EventType.CONDITONAL.name(), (type, next) -> filtered(next));
  }

  /** A proxy, since the handler's parameters differ between the engine's versions. */
  private static EventHandler filtered(EventHandler next) {
    InvocationHandler filter =
        (proxy, method, arguments) -> {
          if (method.getName().equals("handleEvent")
              && arguments[1] instanceof VariableEvent event
              && isOurs(event)) {
            return null;
          }
          try {
            return method.invoke(next, arguments);
          } catch (InvocationTargetException e) {
            throw e.getTargetException();
          }
        };
    return (EventHandler)
        Proxy.newProxyInstance(
            EventHandler.class.getClassLoader(), new Class<?>[] {EventHandler.class}, filter);
  }

  /** A report is set by the user, and would fire without the plugin too. */
  private static boolean isOurs(VariableEvent event) {
    return event.getVariableInstance() instanceof VariableInstanceEntity variable
        && OwnVariables.includes(variable)
        && !variable.getName().startsWith(OwnVariables.REPORT);
  }

  /** Changes users' variables with history, but without firing an event. */
  public static void muteDuring(ExecutionEntity execution, Runnable changes) {
    List<?> pending = execution.getDelayedEvents();
    int earlier = pending.size();
    changes.run();
    pending.subList(earlier, pending.size()).clear();
  }
}
