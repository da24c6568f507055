package org.qosbind.camunda.internal.call;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.Callable;
import org.camunda.bpm.engine.delegate.Expression;
import org.camunda.bpm.engine.impl.bpmn.behavior.ClassDelegateActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.ServiceTaskDelegateExpressionActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.ServiceTaskExpressionActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.delegate.ActivityBehaviorInvocation;
import org.camunda.bpm.engine.impl.bpmn.delegate.JavaDelegateInvocation;
import org.camunda.bpm.engine.impl.delegate.DelegateInvocation;
import org.camunda.bpm.engine.impl.interceptor.DelegateInterceptor;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityBehavior;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.PrivateField;

/**
 * Brackets the very call inside each of the engine's behaviours. Around a whole behaviour, one
 * would also time its mappings, and never see an exception that an error event catches.
 */
public final class CallInterception {
  private static final PrivateField EXPRESSION =
      PrivateField.field(ServiceTaskExpressionActivityBehavior.class, "expression");

  private CallInterception() {}

  /** Brackets class and delegate-expression delegates. Listeners come by here too. */
  public record Delegates(DelegateInterceptor next) implements DelegateInterceptor {
    @Override
    public void handleInvocation(DelegateInvocation invocation) throws Exception {
      boolean behavior = invocation instanceof ActivityBehaviorInvocation;
      Attempt attempt =
          behavior || invocation instanceof JavaDelegateInvocation ? Attempt.preparing() : null;
      if (attempt == null || !attempt.belongsTo(invocation.getContextExecution())) {
        next.handleInvocation(invocation);
        return;
      }
      attempt.run(
          () -> {
            next.handleInvocation(invocation);
            return null;
          },
          behavior);
    }
  }

  /** Returns false for a kind of behaviour whose call cannot be told from the rest of it. */
  static boolean bracket(ActivityBehavior behavior, boolean failover) {
    if (behavior instanceof ServiceTaskExpressionActivityBehavior) {
      EXPRESSION.set(
          behavior,
          timed(
              Expression.class,
              EXPRESSION.get(behavior),
              "getValue",
              (attempt, code) -> attempt.run(code, false)));
      return true;
    }
    if (behavior.getClass().getSimpleName().equals(ConnectMembers.BEHAVIOR)) {
      bracketConnector(behavior);
      if (failover) {
        ConnectorInputs.attachTo(behavior);
      }
      return true;
    }
    return behavior instanceof ClassDelegateActivityBehavior
        || behavior instanceof ServiceTaskDelegateExpressionActivityBehavior;
  }

  private static void bracketConnector(ActivityBehavior behavior) {
    ConnectMembers members = ConnectMembers.of(behavior.getClass());
    PrivateField instance = members.instance();
    ConnectorResponses responses = ConnectorResponses.of(behavior);
    Object lookup = members.plainCopy(behavior);
    instance.set(
        behavior,
        proxy(
            instance.field().getType(),
            (self, method, arguments) -> {
              // As in the engine, a connector need not exist before its first call.
              PrivateField.call(members.lookUp(), lookup);
              Object result = invoke(instance.get(lookup), method, arguments);
              return method.getName().equals("createRequest")
                  ? timed(
                      method.getReturnType(),
                      result,
                      "execute",
                      (attempt, code) -> attempt.request(code, responses))
                  : result;
            }));
  }

  private interface Bracket {
    @Nullable Object around(Attempt attempt, Callable<@Nullable Object> code) throws Exception;
  }

  private static Object timed(Class<?> type, Object target, String call, Bracket bracket) {
    return proxy(
        type,
        (self, method, arguments) -> {
          Attempt attempt = method.getName().equals(call) ? Attempt.preparing() : null;
          return attempt == null
              ? invoke(target, method, arguments)
              : bracket.around(attempt, () -> invoke(target, method, arguments));
        });
  }

  static Object proxy(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }

  static Object invoke(Object target, Method method, Object[] arguments) throws Exception {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof Exception thrown ? thrown : e;
    }
  }
}
