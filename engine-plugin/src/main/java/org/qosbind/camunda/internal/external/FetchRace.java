package org.qosbind.camunda.internal.external;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.DbEntity;
import org.camunda.bpm.engine.impl.db.entitymanager.DbEntityManager;
import org.camunda.bpm.engine.impl.db.entitymanager.OptimisticLockingListener;
import org.camunda.bpm.engine.impl.db.entitymanager.OptimisticLockingResult;
import org.camunda.bpm.engine.impl.db.entitymanager.operation.DbEntityOperation;
import org.camunda.bpm.engine.impl.db.entitymanager.operation.DbOperation;
import org.camunda.bpm.engine.impl.persistence.entity.ByteArrayEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;

/**
 * When two workers fetch the same task, the engine drops it from the loser's result and goes on.
 * This extends that to the task's variables, which we write in the same transaction.
 */
final class FetchRace {
  private final Set<String> tasks = new HashSet<>();
  private final Set<String> executions = new HashSet<>();
  private final Set<String> lost = new HashSet<>();
  private boolean entered;

  FetchRace(List<LockedExternalTask> fetched) {
    for (LockedExternalTask task : fetched) {
      tasks.add(task.getId());
      executions.add(task.getExecutionId());
    }
  }

  void enter() {
    if (!entered) {
      entered = true;
      DbEntityManager entities = Context.getCommandContext().getDbEntityManager();
      entities.registerOptimisticLockingListener(
          new Tolerance<>(ExternalTaskEntity.class, this::lose));
      entities.registerOptimisticLockingListener(
          new Tolerance<>(
              VariableInstanceEntity.class, value -> executions.contains(value.getExecutionId())));
      // Within a caller's transaction, the task's inputs are set in this one too. Objects among
      // them have rows of their own.
      entities.registerOptimisticLockingListener(
          new Tolerance<>(ByteArrayEntity.class, bytes -> isOfFetchedTask(bytes, entities)));
      // A fetch by itself changes an execution only if it finds that its variables have gone.
      if (WorkerRetries.isOutermost()) {
        entities.registerOptimisticLockingListener(
            new Tolerance<>(ExecutionEntity.class, any -> true));
      }
    }
  }

  /** Known once the transaction is flushed. */
  boolean won(String externalTaskId) {
    return !lost.contains(externalTaskId);
  }

  private boolean isOfFetchedTask(ByteArrayEntity bytes, DbEntityManager entities) {
    return entities.getCachedEntitiesByType(VariableInstanceEntity.class).stream()
        .anyMatch(
            value ->
                executions.contains(value.getExecutionId())
                    && value.getName().equals(bytes.getName()));
  }

  private boolean lose(ExternalTaskEntity task) {
    lost.add(task.getId());
    return tasks.contains(task.getId());
  }

  private record Tolerance<T extends DbEntity>(Class<T> type, Predicate<T> tolerated)
      implements OptimisticLockingListener {
    @Override
    public Class<? extends DbEntity> getEntityType() {
      return type;
    }

    @Override
    public OptimisticLockingResult failedOperation(DbOperation operation) {
      return operation instanceof DbEntityOperation write
              && tolerated.test(type.cast(write.getEntity()))
          ? OptimisticLockingResult.IGNORE
          : OptimisticLockingResult.THROW;
    }
  }
}
