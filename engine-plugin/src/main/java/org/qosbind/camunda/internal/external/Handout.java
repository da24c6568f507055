package org.qosbind.camunda.internal.external;

import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.externaltask.LockedExternalTaskImpl;
import org.camunda.bpm.engine.impl.externaltask.TopicFetchInstruction;
import org.camunda.bpm.engine.impl.persistence.entity.ExternalTaskEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.OwnVariables;
import org.qosbind.internal.runtime.routing.CallState;

/**
 * A task that a fetch has locked, and whose next attempt has no candidate yet, or a doubtful one.
 *
 * @param asked the worker's instructions, by topic
 * @param earlier the lock that the task had before the fetch
 */
record Handout(LockedExternalTask locked, Map<String, TopicFetchInstruction> asked, Lock earlier) {
  /** Who held a task, and until when. Both are null for one that was given back. */
  record Lock(@Nullable String worker, @Nullable Date until) {
    static Lock of(ExternalTaskEntity task) {
      return new Lock(task.getWorkerId(), task.getLockExpirationTime());
    }
  }

  /**
   * Gives the task to the worker with its new values, or else puts it back as it was found, so that
   * the worker who had it can still report.
   *
   * @param move whether to pick another candidate
   * @return null if this worker does not get it
   */
  @Nullable LockedExternalTask complete(WorkerCall current, boolean move) {
    ExternalTaskEntity task = current.task;
    if (!locked.getWorkerId().equals(task.getWorkerId()) || current.isIn(CallState.Phase.RUNNING)) {
      return null;
    }
    boolean hasCandidate = true;
    if (move && current.isIn(CallState.Phase.FAILED)) {
      hasCandidate = current.retry(locked.getWorkerId().equals(earlier.worker));
    } else if (move) {
      current.relocate();
    }
    TopicFetchInstruction instruction = asked.get(task.getTopicName());
    if (!hasCandidate
        || instruction == null
        || !sameFilters(instruction, asked.get(locked.getTopicName()))) {
      task.unlock();
      task.setWorkerId(earlier.worker);
      task.setLockExpirationTime(earlier.until);
      return null;
    }
    current.start(() -> true);
    task.lock(locked.getWorkerId(), instruction.getLockDuration());
    return withoutNotes(
        LockedExternalTaskImpl.fromEntity(
            task,
            instruction.getVariablesToFetch(),
            instruction.isLocalVariables(),
            instruction.isDeserializeVariables(),
            instruction.isIncludeExtensionProperties()));
  }

  static LockedExternalTask withoutNotes(LockedExternalTask task) {
    List.copyOf(task.getVariables().keySet()).stream()
        .filter(OwnVariables::isOwnName)
        .forEach(task.getVariables()::remove);
    return task;
  }

  /** Whether a task that the worker wanted on the old topic is also wanted on the new one. */
  private static boolean sameFilters(
      TopicFetchInstruction now, @Nullable TopicFetchInstruction before) {
    return before != null && Arrays.deepEquals(filters(now), filters(before));
  }

  private static Object[] filters(TopicFetchInstruction instruction) {
    return new Object[] {
      instruction.getBusinessKey(),
      instruction.getProcessDefinitionId(),
      instruction.getProcessDefinitionIds(),
      instruction.getProcessDefinitionKey(),
      instruction.getProcessDefinitionKeys(),
      instruction.getProcessDefinitionVersionTag(),
      instruction.isTenantIdSet(),
      instruction.getTenantIds(),
      instruction.getFilterVariables()
    };
  }
}
