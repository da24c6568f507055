package org.qosbind.camunda.internal.choice;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.camunda.bpm.engine.impl.bpmn.behavior.MultiInstanceActivityBehavior;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.CommandNotes;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.camunda.internal.access.ListCodec;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Remembers which candidates failed or throttled at a task that the model can return to, so that a
 * retry drawn as a loop goes elsewhere. Each copy of a multi-instance activity has its own note.
 */
public final class LoopRetries {
  private static final String ON_CYCLE = "qosbind.onCycle";
  private static final String ACTIVITY = "note a loop's failed calls";

  private final ExecutionEntity instance;

  /** Null for a task that lies on no cycle. */
  private final @Nullable String key;

  private final List<String> earlier;
  private final @Nullable ActivityImpl activity;

  private LoopRetries(ExecutionEntity execution, @Nullable String key) {
    this.instance = execution.getProcessInstance();
    this.key = key;
    activity = execution.getActivity();
    earlier = key == null ? List.of() : new InstanceVariables(instance).failures(key);
  }

  /** For an execution that is at its task. The result stays usable after it has left. */
  public static LoopRetries at(ExecutionEntity execution) {
    ActivityImpl task = execution.getActivity();
    return new LoopRetries(execution, task != null && isOnCycle(task) ? key(execution) : null);
  }

  /** The candidates that have failed since the task's last answer, oldest first. */
  public List<String> earlier() {
    return earlier;
  }

  /** Notes how a call ended. A second verdict replaces the first. Never throws. */
  public void note(String candidateId, Verdict verdict) {
    String task = key;
    if (task != null && !instance.isEnded()) {
      List<String> failed =
          switch (verdict.outcome()) {
            case ANSWERED -> List.of();
            case REJECTED -> earlier;
            case FAILED, THROTTLED -> ListCodec.append(earlier, candidateId);
          };
      FaultLog.TASKS.run(ACTIVITY, () -> new InstanceVariables(instance).setFailures(task, failed));
      if (activity != null && verdict.suggestsAnother()) {
        CommandNotes.current().failedOnCycle.add(activity);
      }
    }
  }

  private static String key(ExecutionEntity execution) {
    StringBuilder key = new StringBuilder(execution.getActivityId());
    if (around(execution.getActivity())
        .anyMatch(scope -> scope.getActivityBehavior() instanceof MultiInstanceActivityBehavior)) {
      for (ExecutionEntity scope = execution;
          scope.getParentId() != null;
          scope = scope.getParent()) {
        if (scope.getVariableLocal(MultiInstanceActivityBehavior.LOOP_COUNTER)
            instanceof Integer copy) {
          key.append('#').append(copy);
        }
      }
    }
    return key.toString();
  }

  public static boolean isOnCycle(ActivityImpl task) {
    return task.getProperty(ON_CYCLE) != null;
  }

  /** Marks a task that lies on a cycle, by itself or with a scope around it. */
  public static void attachTo(ActivityImpl task) {
    if (around(task).anyMatch(LoopRetries::reachesItself)) {
      task.setProperty(ON_CYCLE, true);
    }
  }

  /** The task, and the activities that contain it. */
  private static Stream<ActivityImpl> around(ActivityImpl task) {
    return Stream.<ScopeImpl>iterate(task, ActivityImpl.class::isInstance, ScopeImpl::getFlowScope)
        .map(ActivityImpl.class::cast);
  }

  private static boolean reachesItself(ActivityImpl start) {
    Set<ActivityImpl> reached = new HashSet<>();
    Deque<ActivityImpl> open = new ArrayDeque<>(List.of(start));
    while (!open.isEmpty() && !reached.contains(start)) {
      ActivityImpl from = open.remove();
      Stream.concat(
              from.getOutgoingTransitions().stream()
                  .map(flow -> (ActivityImpl) flow.getDestination()),
              from.getEventActivities().stream())
          .filter(reached::add)
          .forEach(open::add);
    }
    return reached.contains(start);
  }
}
