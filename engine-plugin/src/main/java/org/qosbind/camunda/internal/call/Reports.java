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
import org.qosbind.internal.runtime.outcome.OutcomeReport;
import org.qosbind.internal.runtime.support.FaultLog;

/** What a task has reported of one call: further values, and how it ended. */
public final class Reports {
  private static final String PREFIX = OwnVariables.REPORT;
  private static final String ACTIVITY = "take a reported value";

  private final ExecutionEntity execution;
  private final TaskRules rules;
  private final Map<String, Double> values = new HashMap<>();
  private OutcomeReport outcome = OutcomeReport.NONE;

  Reports(ExecutionEntity execution) {
    this.execution = execution;
    rules = TaskRules.of(execution);
  }

  Map<String, Double> values() {
    return values;
  }

  OutcomeReport outcome() {
    return outcome;
  }

  /** Returns whether a call took the value. */
  public static boolean report(@Nullable String attribute, double value) {
    Reports current = Judgement.reportsInCall();
    return current != null && attribute != null && current.put(attribute, value);
  }

  /** The same for a name of {@link OutcomeReport}, even if an attribute has it too. */
  public static boolean reportOutcome(String name, @Nullable Object value) {
    Reports current = Judgement.reportsInCall();
    return current != null && current.putOutcome(name, value);
  }

  /** Takes the report variables that the task sees, and removes them. */
  void collect() {
    read(true);
  }

  /** Takes them, and leaves them for the task's listeners. */
  void peek() {
    read(false);
  }

  private void read(boolean remove) {
    // Setting a variable loads its store, so the others need no query.
    FaultLog.TASKS.run(
        ACTIVITY,
        () -> VariableStores.loadedScopes(execution).forEach(scope -> readFrom(scope, remove)));
  }

  private void readFrom(ExecutionEntity scope, boolean remove) {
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
      if (remove) {
        scope.removeVariableLocal(name);
      }
      put(name.substring(PREFIX.length()), value);
    }
  }

  private boolean put(String name, @Nullable Object value) {
    if (rules.isAboutOutcome(name)) {
      return putOutcome(name, value);
    }
    double number = OutcomeReport.number(value);
    if (!Double.isFinite(number)) {
      warn("the value of '" + name + "' is no finite number.");
      return false;
    }
    values.put(name, number);
    return true;
  }

  /** A mapping always sets its variable, so an empty value says nothing. */
  private boolean putOutcome(String name, @Nullable Object value) {
    if (value == null || value.equals("")) {
      return false;
    }
    try {
      outcome = outcome.with(name, value);
      return true;
    } catch (IllegalArgumentException e) {
      warn(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private void warn(String cause) {
    String place = execution.getProcessDefinitionId() + ", task '" + execution.getActivityId();
    FaultLog.TASKS.warn(ACTIVITY, place + "': " + cause);
  }
}
