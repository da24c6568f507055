package org.qosbind.camunda.internal.meter;

import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandContext;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Stores what a transaction has spent but could not note, as when it was rolled back. That takes a
 * new one, right after it, so that any node can go on with the instance. Failing that, as within a
 * transaction of the application's, it waits in this node's memory for the instance's next step.
 */
public final class UnsavedRecords extends CommandInterceptor {
  /** While this thread runs its outermost command. */
  private static final ThreadLocal<@Nullable List<MeteredInstance.Position>> DUE =
      new ThreadLocal<>();

  private final Metering metering;

  public UnsavedRecords(Metering metering) {
    this.metering = metering;
  }

  static void due(MeteredInstance.Position position) {
    List<MeteredInstance.Position> due = DUE.get();
    if (due != null) {
      due.add(position);
    }
  }

  @Override
  public <T> T execute(Command<T> command) {
    if (DUE.get() != null || Context.getCommandContext() != null) {
      return next.execute(command);
    }
    List<MeteredInstance.Position> due = new ArrayList<>(0);
    DUE.set(due);
    try {
      return next.execute(command);
    } finally {
      DUE.set(null);
      for (MeteredInstance.Position position : due) {
        FaultLog.TASKS.run(
            "note what an instance has spent",
            () -> next.execute(context -> save(context, position)));
      }
    }
  }

  /**
   * If the token has moved, another transaction may be ending the instance, and must not be
   * disturbed.
   */
  private boolean save(CommandContext context, MeteredInstance.Position position) {
    ExecutionEntity execution =
        context.getExecutionManager().findExecutionById(position.executionId());
    boolean stays = execution != null && execution.getRevision() == position.revision();
    if (stays) {
      metering.tell(execution, true, instance -> {});
    }
    return stays;
  }
}
