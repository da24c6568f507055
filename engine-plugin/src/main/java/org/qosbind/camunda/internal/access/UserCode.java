package org.qosbind.camunda.internal.access;

import java.lang.reflect.Method;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.delegate.Expression;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.delegate.DelegateInvocation;
import org.camunda.bpm.engine.impl.el.ExpressionManager;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;

/** Runs users' expressions as the engine does: in their application, for an execution. */
public final class UserCode {
  private static final Method PARSE =
      PrivateField.method(ExpressionManager.class, "createExpression", String.class);

  private UserCode() {}

  /** For work outside the engine's own steps, as in a worker's request. */
  public static void run(ExecutionEntity execution, Runnable work) {
    try {
      Context.getProcessEngineConfiguration()
          .getDelegateInterceptor()
          .handleInvocation(
              new DelegateInvocation(execution, null) {
                @Override
                protected void invoke() {
                  work.run();
                }
              });
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new ProcessEngineException(e);
    }
  }

  /** By reflection, since the manager is a class up to Camunda 7.17, and an interface later. */
  public static Expression parse(String expression) {
    Object manager = Context.getProcessEngineConfiguration().getExpressionManager();
    return (Expression) PrivateField.call(PARSE, manager, expression);
  }
}
