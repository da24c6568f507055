package org.qosbind.camunda.internal.call;

import java.util.List;
import org.camunda.bpm.engine.impl.bpmn.parser.ErrorEventDefinition;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskBpmnErrorCmd;
import org.camunda.bpm.engine.impl.cmd.HandleExternalTaskFailureCmd;
import org.camunda.bpm.engine.impl.el.Expression;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.internal.runtime.outcome.Evidence;
import org.qosbind.internal.runtime.support.FaultLog;

/** Reads what a worker's report shows of its call. */
public final class WorkerEvidence {
  private static final PrivateField MESSAGE =
      PrivateField.field(HandleExternalTaskFailureCmd.class, "errorMessage");
  private static final PrivateField DETAILS =
      PrivateField.field(HandleExternalTaskFailureCmd.class, "errorDetails");
  private static final PrivateField CODE =
      PrivateField.field(HandleExternalTaskBpmnErrorCmd.class, "errorCode");

  private WorkerEvidence() {}

  /** For a completion, a failure or a business error. */
  public static Evidence in(Command<?> report) {
    if (report instanceof HandleExternalTaskFailureCmd) {
      return Evidence.described(MESSAGE.get(report) + "\n" + DETAILS.get(report));
    }
    return report instanceof HandleExternalTaskBpmnErrorCmd
        ? Evidence.RETURN.withErrorCode((String) CODE.get(report))
        : Evidence.RETURN;
  }

  /** Watches the task's error event definitions, which turn a report into a business error. */
  public static void attachTo(ActivityImpl task) {
    // Operaton has renamed the property and its class, and relocating the jar changes neither name.
    for (String name : List.of("camundaErrorEventDefinition", "operatonErrorEventDefinition")) {
      if (task.getProperty(name) instanceof List<?> definitions) {
        FaultLog.TASKS.run(
            "watch a task's error events",
            () -> definitions.forEach(definition -> watch((ErrorEventDefinition) definition)));
      }
    }
  }

  private static void watch(ErrorEventDefinition error) {
    PrivateField field = PrivateField.field(error.getClass(), "expression");
    if (field.get(error) instanceof Expression condition) {
      field.set(
          error,
          CallInterception.proxy(
              Expression.class,
              (self, method, arguments) -> {
                Object result = CallInterception.invoke(condition, method, arguments);
                if (method.getName().equals("getValue")
                    && result instanceof Boolean holds
                    && holds) {
                  Judgement.becameError(arguments[0], error.getErrorCode());
                }
                return result;
              }));
    }
  }
}
