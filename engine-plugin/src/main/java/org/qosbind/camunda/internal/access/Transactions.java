package org.qosbind.camunda.internal.access;

import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Stream;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.qosbind.internal.runtime.support.FaultLog;

/** The state of the engine's current transaction. */
public final class Transactions {
  private static final ClassValue<Optional<Method>> MANAGER =
      methodNamed("getTransactionManager", 0);

  /** JTA's has no parameter. */
  private static final ClassValue<Optional<Method>> SPRING_STATUS =
      methodNamed("getTransaction", 1);

  private Transactions() {}

  /** Whether it can only roll back, so that a call made in it would be paid for and lost. */
  public static boolean isDoomed() {
    return !Context.getCommandContext().getTransactionContext().isTransactionActive()
        || Boolean.TRUE.equals(
            FaultLog.TASKS.get("ask for the transaction's state", Transactions::isRollbackOnly));
  }

  /** Camunda's Spring context does not tell. Spring may be in another class loader than we are. */
  private static boolean isRollbackOnly() {
    Object engine = Context.getProcessEngineConfiguration();
    try {
      Method getter = MANAGER.get(engine.getClass()).orElse(null);
      Object manager = getter == null ? null : getter.invoke(engine);
      Method join = manager == null ? null : SPRING_STATUS.get(manager.getClass()).orElse(null);
      return join != null
          && (Boolean)
              join.getReturnType()
                  .getMethod("isRollbackOnly")
                  .invoke(join.invoke(manager, new Object[] {null}));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static ClassValue<Optional<Method>> methodNamed(String name, int parameters) {
    return new ClassValue<>() {
      @Override
      protected Optional<Method> computeValue(Class<?> type) {
        return Stream.of(type.getMethods())
            .filter(
                method ->
                    method.getName().equals(name)
                        && method.getParameterCount() == parameters
                        && method.trySetAccessible())
            .findFirst();
      }
    };
  }

  public static void on(TransactionState state, Runnable action) {
    Context.getCommandContext()
        .getTransactionContext()
        .addTransactionListener(state, context -> action.run());
  }
}
