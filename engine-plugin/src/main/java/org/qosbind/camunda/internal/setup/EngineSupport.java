package org.qosbind.camunda.internal.setup;

import java.util.Objects;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.ProcessEngineException;
import org.jspecify.annotations.Nullable;

/** Refuses an engine that the plugin cannot serve, at its start and with one message. */
public final class EngineSupport {
  /**
   * Empty if nothing is wrong. Kept, since a class tells only once why it cannot be initialised.
   */
  private static @Nullable String objection;

  private EngineSupport() {}

  /** Must run before the plugin's other classes are used, since they may not even load. */
  public static synchronized void require(Class<?> plugin) {
    EngineVersion engine = EngineVersion.of(ProcessEngine.class);
    if (objection == null) {
      objection = engine.isTooOld() ? "it is too old" : brokenLink(plugin);
    }
    if (!objection.isEmpty()) {
      throw new ProcessEngineException(engine.refusal(objection));
    }
  }

  private static String brokenLink(Class<?> plugin) {
    try {
      new EngineLinks().follow(plugin.getName());
      return "";
    } catch (ReflectiveOperationException | LinkageError | TypeNotPresentException e) {
      Throwable fault = e instanceof ExceptionInInitializerError ? e.getCause() : e;
      return "it lacks or has changed what the plugin needs (%s)"
          .formatted(Objects.requireNonNullElse(fault, e).getMessage());
    }
  }
}
