package org.qosbind.camunda.internal.call;

import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.qosbind.camunda.internal.access.Definitions;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.runtime.budget.Payer;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/** Finds the definitions in whose budgets an execution's step counts. */
public final class Payers {
  private static final String BUDGETED = "qosbind.budgeted";

  private Payers() {}

  static void markBudgeted(ProcessDefinitionEntity definition) {
    definition.setProperty(BUDGETED, true);
  }

  /** Its own, then its callers' from the nearest on, if they have budgets. None after a fault. */
  public static List<Payer> of(ExecutionEntity execution, Routers routers) {
    List<Payer> found =
        FaultLog.TASKS.get("find the budgets of a step", () -> find(execution, routers));
    return found == null ? List.of() : found;
  }

  private static List<Payer> find(ExecutionEntity execution, Routers routers) {
    List<Payer> payers = new ArrayList<>();
    String path = "";
    for (ExecutionEntity at = execution;
        at != null;
        at = at.getProcessInstance().getSuperExecution()) {
      path =
          path.isEmpty()
              ? String.valueOf(at.getActivityId())
              : at.getActivityId() + SteeredCall.SEPARATOR + path;
      ProcessDefinitionEntity definition = at.getProcessDefinition();
      if (definition.getProperty(BUDGETED) != null) {
        payers.add(router(definition, routers).payer(path));
      }
    }
    return payers;
  }

  /** The definition's own router, whoever steers its instances. */
  static Router router(ProcessDefinitionEntity definition, Routers routers) {
    return routers
        .runtime()
        .definitions
        .get(definition.getId(), () -> Definitions.source(definition))
        .router();
  }
}
