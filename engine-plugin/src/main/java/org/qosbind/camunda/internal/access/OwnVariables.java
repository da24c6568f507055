package org.qosbind.camunda.internal.access;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.impl.core.variable.CoreVariableInstance;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.jspecify.annotations.Nullable;

/** Tells our variables from the user's, and hides them from what passes variables on. */
public final class OwnVariables {
  public static final String REPORT = "qosReport.";
  static final String NOTE = "qosbind.";

  /** Starts the id of each variable that we store, since a user's can have the same name. */
  static final String ID = "qos-";

  private OwnVariables() {}

  static boolean includes(@Nullable CoreVariableInstance variable) {
    return variable instanceof ShadowVariable
        || (variable instanceof VariableInstanceEntity stored
            && (isOwnId(stored.getId()) || isOwnName(stored.getName())));
  }

  static boolean isOwnId(@Nullable String id) {
    return id != null && id.startsWith(ID);
  }

  /** Whether no variable of the user's has this name. */
  public static boolean isOwnName(@Nullable String name) {
    return name != null && (name.startsWith(NOTE) || name.startsWith(REPORT));
  }

  /** Does the work while the execution sees its variables as it would without the plugin. */
  public static <E extends Exception> void hideDuring(ExecutionEntity execution, Work<E> work)
      throws E {
    VariableStores.live(execution.getProcessInstance());
    List<Runnable> undo = new ArrayList<>();
    try {
      for (ExecutionEntity scope : VariableStores.loadedScopes(execution)) {
        Map<String, VariableInstanceEntity> variables = VariableStores.live(scope);
        for (VariableInstanceEntity variable : List.copyOf(variables.values())) {
          if (includes(variable)) {
            undo.add(() -> variables.put(variable.getName(), variable));
            variables.compute(variable.getName(), (name, own) -> beneath(variable));
          }
        }
      }
      work.run();
    } finally {
      undo.forEach(Runnable::run);
    }
  }

  private static @Nullable VariableInstanceEntity beneath(VariableInstanceEntity variable) {
    VariableInstanceEntity found = variable;
    while (found instanceof ShadowVariable shadow) {
      found = shadow.hidden();
    }
    return includes(found) ? null : found;
  }

  /** Something that reads variables. */
  public interface Work<E extends Exception> {
    void run() throws E;
  }
}
