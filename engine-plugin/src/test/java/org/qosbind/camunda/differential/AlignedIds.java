package org.qosbind.camunda.differential;

import java.util.HashMap;
import java.util.Map;
import org.camunda.bpm.engine.impl.cfg.IdGenerator;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.DbEntity;
import org.camunda.bpm.engine.impl.db.PersistenceSession;
import org.camunda.bpm.engine.impl.db.entitymanager.DbEntityManager;
import org.camunda.bpm.engine.impl.interceptor.Session;
import org.camunda.bpm.engine.impl.interceptor.SessionFactory;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;

/**
 * Gives the same thing the same id in two engines, so that they order their work alike and their
 * rows can be compared. Each operation counts each kind of entity and each variable name by itself,
 * so what the plugin stores shifts no other id.
 */
final class AlignedIds implements IdGenerator, SessionFactory {
  private static final StackWalker CALLERS =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final Map<String, Integer> counts = new HashMap<>();
  private String operation = "setup";

  synchronized void begin(String name) {
    operation = name;
    counts.clear();
  }

  @Override
  public String getNextId() {
    return next(CALLERS.getCallerClass().getSimpleName());
  }

  private synchronized String next(String kind) {
    int number = 1000 + counts.merge(kind, 1, Integer::sum);
    return operation + "-" + Integer.toString(kind.hashCode() >>> 1, 36) + "-" + number;
  }

  @Override
  public Class<?> getSessionType() {
    return DbEntityManager.class;
  }

  @Override
  public Session openSession() {
    return new DbEntityManager(
        this, Context.getCommandContext().getSession(PersistenceSession.class)) {
      @Override
      protected void ensureHasId(DbEntity entity) {
        if (entity.getId() == null) {
          entity.setId(
              next(
                  entity instanceof VariableInstanceEntity variable
                      ? variable.getName()
                      : entity.getClass().getSimpleName()));
        }
      }
    };
  }
}
