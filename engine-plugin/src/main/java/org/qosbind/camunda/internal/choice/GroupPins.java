package org.qosbind.camunda.internal.choice;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.camunda.bpm.engine.impl.cfg.TransactionContext;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Ties a group to the candidate that first answered one of its calls. The provider remembers that
 * call even if its transaction rolls back, so the pin is then written again in one of its own. As
 * an interceptor, this runs outside the transaction.
 */
public final class GroupPins extends CommandInterceptor {
  private static final int REMEMBERED = 10_000;

  private record Group(String instance, String name) {}

  /** Pins that no transaction has committed yet. */
  private final Cache<Group, String> unstored =
      Caffeine.newBuilder().maximumSize(REMEMBERED).executor(Runnable::run).build();

  @SuppressWarnings("ThreadLocalUsage") // Each engine writes its own pins.
  private final ThreadLocal<@Nullable List<Group>> rolledBack = new ThreadLocal<>();

  /** Null before the group's first answer. */
  @Nullable String of(ExecutionEntity execution, String group) {
    String stored = new InstanceVariables(execution).pin(group);
    return stored != null
        ? stored
        : unstored.getIfPresent(new Group(execution.getProcessInstanceId(), group));
  }

  void pin(ExecutionEntity instance, String name, String candidate) {
    InstanceVariables variables = new InstanceVariables(instance);
    if (instance.isEnded() || variables.pin(name) != null) {
      return;
    }
    Group group = new Group(instance.getId(), name);
    variables.pin(name, unstored.get(group, key -> candidate));
    TransactionContext transaction = Context.getCommandContext().getTransactionContext();
    transaction.addTransactionListener(
        TransactionState.COMMITTED, context -> unstored.invalidate(group));
    boolean outlasts = !ConcurrentBranches.isNew(instance);
    transaction.addTransactionListener(
        TransactionState.ROLLED_BACK, context -> lost(group, outlasts));
  }

  private void lost(Group group, boolean instanceOutlasts) {
    if (instanceOutlasts) {
      List<Group> groups = Objects.requireNonNullElseGet(rolledBack.get(), ArrayList::new);
      groups.add(group);
      rolledBack.set(groups);
    } else {
      unstored.invalidate(group);
    }
  }

  @Override
  public <T> T execute(Command<T> command) {
    try {
      return next.execute(command);
    } finally {
      List<Group> groups = rolledBack.get();
      if (groups != null && Context.getCommandContext() == null) {
        rolledBack.remove();
        for (Group group : groups) {
          FaultLog.TASKS.run(
              "store a group's candidate", () -> next.execute(context -> restore(group)));
        }
        // What failed again stays in memory, and is stored with the group's next answer.
        rolledBack.remove();
      }
    }
  }

  private boolean restore(Group group) {
    String candidate = unstored.getIfPresent(group);
    ExecutionEntity instance =
        Context.getCommandContext().getExecutionManager().findExecutionById(group.instance());
    if (candidate == null || instance == null) {
      return false;
    }
    pin(instance, group.name(), candidate);
    return true;
  }
}
