package org.qosbind.camunda.internal.choice;

import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.internal.model.SteeredCall;
import org.qosbind.internal.runtime.routing.Router;

/**
 * Whose policy an instance follows: its own process's, or that of a caller which steers it.
 *
 * @param prefix what starts the paths of its elements in that policy; empty for its own
 * @param root the instance of the process whose policy it is
 */
public record PolicyScope(Router router, String prefix, ExecutionEntity root) {
  /** The name in the policy of the task at which the execution is. */
  public String task(ExecutionEntity execution) {
    return prefix + execution.getActivityId();
  }

  public boolean isSteered() {
    return !prefix.isEmpty();
  }

  /** Whether the caller's policy still covers this version, as it may be replaced at any moment. */
  boolean isCurrent(ExecutionEntity execution) {
    return !isSteered()
        || router.steers(
            prefix.substring(0, prefix.length() - SteeredCall.SEPARATOR.length()),
            execution.getProcessDefinitionId());
  }

  /** A group's or task's name within the instance's own process. */
  String plain(String path) {
    return path.startsWith(prefix) ? path.substring(prefix.length()) : path;
  }
}
