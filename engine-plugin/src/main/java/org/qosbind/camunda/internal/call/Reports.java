package org.qosbind.camunda.internal.call;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.variable.value.ObjectValue;
import org.camunda.bpm.engine.variable.value.TypedValue;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.OwnVariables;
import org.qosbind.camunda.internal.access.VariableStores;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Collects the further values of one call, while its task runs on this thread. Calls nest when a
 * delegate starts another instance, or a worker's completion runs the next task.
 */
public final class Reports {
  private static final String PREFIX = OwnVariables.REPORT;
  private static final String ACTIVITY = "take a reported value";
  private static final ThreadLocal<@Nullable Reports> CURRENT = new ThreadLocal<>();

  private final ExecutionEntity execution;
  private final @Nullable Reports outer = CURRENT.get();
  private final Map<String, Double> values = new HashMap<>();
  private boolean inCall;

  private Reports(ExecutionEntity execution) {
    this.execution = execution;
  }

  public static Reports open(ExecutionEntity execution) {
    Reports reports = new Reports(execution);
    CURRENT.set(reports);
    return reports;
  }

  /** Marks the time in which {@link #report} can only mean this call. */
  void setInCall(boolean running) {
    inCall = running;
  }

  /** Returns all that was reported. */
  public Map<String, Double> close() {
    collect(execution);
    CURRENT.set(outer);
    return values;
  }

  /** Returns whether a call took the value. */
  public static boolean report(@Nullable String attribute, double value) {
    Reports current = CURRENT.get();
    return current != null && current.inCall && attribute != null && current.put(attribute, value);
  }

  /** Removes the report variables that a task sees, and keeps them for its call if it has one. */
  @SuppressWarnings("ReferenceEquality") // A command holds one object for each execution.
  static void collect(ExecutionEntity task) {
    Reports current = CURRENT.get();
    Reports target = current != null && current.execution == task ? current : new Reports(task);
    // Setting a variable loads its store, so the others need no query.
    FaultLog.TASKS.run(ACTIVITY, () -> VariableStores.loadedScopes(task).forEach(target::takeFrom));
  }

  private void takeFrom(ExecutionEntity scope) {

    List<String> names = new ArrayList<>();
    for (String name : VariableStores.live(scope).keySet()) {
      if (name.startsWith(PREFIX)) {
        names.add(name);
      }
    }
    for (String name : names) {
      TypedValue typed = scope.getVariableLocalTyped(name, false);
      // A BigDecimal is stored as a serialised object, which still holds it in this command.
      Object value =
          typed instanceof ObjectValue o && !o.isDeserialized() ? null : typed.getValue();
      scope.removeVariableLocal(name);
      put(name.substring(PREFIX.length()), number(value));
    }
  }

  private static double number(@Nullable Object value) {
    try {
      return value instanceof Number number
          ? number.doubleValue()
          : Double.parseDouble(String.valueOf(value));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private boolean put(String attribute, double value) {
    if (!Double.isFinite(value)) {
      String place = execution.getProcessDefinitionId() + ", task '" + execution.getActivityId();
      FaultLog.TASKS.warn(
          ACTIVITY, place + "': the value of '" + attribute + "' is no finite number.");
      return false;
    }
    values.put(attribute, value);
    return true;
  }
}
