package org.qosbind.camunda.internal.choice;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ChoiceHistory;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.internal.planning.PlanningInput.Place;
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
  private final Cache<Group, Place> unstored =
      Caffeine.newBuilder().maximumSize(REMEMBERED).executor(Runnable::run).build();

  @SuppressWarnings("ThreadLocalUsage") // Each engine writes its own pins.
  private final ThreadLocal<@Nullable List<Group>> rolledBack = new ThreadLocal<>();

  /**
   * Null before the group's first answer. A restarted instance goes on with its candidate, unless
   * it repeats the very call that chose it.
   */
  @Nullable String of(ExecutionEntity execution, String group) {
    String stored = new InstanceVariables(execution).pin(group);
    Place known =
        stored != null
            ? null
            : unstored.getIfPresent(new Group(execution.getProcessInstanceId(), group));
    if (stored != null || known != null) {
      return known != null ? known.candidate() : stored;
    }
    Place inherited = ChoiceHistory.inheritedPin(execution.getProcessInstance(), group);
    return inherited == null || inherited.task().equals(execution.getActivityId())
        ? null
        : inherited.candidate();
  }

  void pin(ExecutionEntity instance, String name, Place answered) {
    InstanceVariables variables = new InstanceVariables(instance);
    if (instance.isEnded() || variables.pin(name) != null) {
      return;
    }
    Group group = new Group(instance.getId(), name);
    Place pin = unstored.get(group, key -> answered);
    variables.pin(name, pin.candidate());
    Transactions.on(TransactionState.COMMITTED, () -> unstored.invalidate(group));
    boolean outlasts = !ConcurrentBranches.isNew(instance);
    Transactions.on(TransactionState.ROLLED_BACK, () -> lost(group, outlasts));
    ChoiceHistory.recordPin(instance, name, pin);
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
    Place pin = unstored.getIfPresent(group);
    ExecutionEntity instance =
        Context.getCommandContext().getExecutionManager().findExecutionById(group.instance());
    if (pin == null || instance == null) {
      return false;
    }
    pin(instance, group.name(), pin);
    return true;
  }
}
