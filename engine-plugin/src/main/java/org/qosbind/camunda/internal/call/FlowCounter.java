package org.qosbind.camunda.internal.call;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.camunda.bpm.engine.delegate.ExecutionListener;
import org.camunda.bpm.engine.impl.bpmn.behavior.CallActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.parser.BpmnParse;
import org.camunda.bpm.engine.impl.cfg.TransactionState;
import org.camunda.bpm.engine.impl.core.model.CoreModelElement;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.ProcessDefinitionEntity;
import org.camunda.bpm.engine.impl.pvm.PvmTransition;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.camunda.bpm.engine.impl.pvm.process.TransitionImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.CommandNotes;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.choice.LoopRetries;
import org.qosbind.camunda.internal.choice.PolicyScope;
import org.qosbind.camunda.internal.choice.Routers;
import org.qosbind.internal.runtime.routing.Router;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Counts starts of instances and nodes, and flows taken, once their transaction has committed. The
 * way from a failed call back to its task is left out: the plan has it among the task's repeats,
 * where it depends on the candidate.
 */
public final class FlowCounter {
  private final Routers routers;

  public FlowCounter(Routers routers) {
    this.routers = routers;
  }

  public void attachTo(ProcessDefinitionEntity definition) {
    listen(definition, ExecutionListener.EVENTNAME_START, definition.getKey());
    if (!isSequence(definition)) {
      attachBelow(definition);
    }
  }

  /**
   * A sequence has no frequency to count, and is spared the listeners. Boundary events, handlers
   * and further start events all show as nodes that no flow leads to.
   */
  private static boolean isSequence(ScopeImpl process) {
    List<ActivityImpl> nodes = process.getActivities();
    return nodes.stream().filter(node -> node.getIncomingTransitions().isEmpty()).count() == 1
        && nodes.stream().allMatch(FlowCounter::hasOneWayOn);
  }

  private static boolean hasOneWayOn(ActivityImpl node) {
    List<PvmTransition> flows = node.getOutgoingTransitions();
    return !(node.getActivityBehavior() instanceof CallActivityBehavior)
        && node.getActivities().isEmpty()
        && flows.size() <= 1
        && flows.stream().allMatch(f -> f.getProperty(BpmnParse.PROPERTYNAME_CONDITION) == null);
  }

  private void attachBelow(ScopeImpl scope) {
    for (ActivityImpl node : scope.getActivities()) {
      listen(node, ExecutionListener.EVENTNAME_START, node.getId());
      for (PvmTransition flow : node.getOutgoingTransitions()) {
        listen((TransitionImpl) flow, ExecutionListener.EVENTNAME_TAKE, flow.getId());
      }
      attachBelow(node);
    }
  }

  private void listen(CoreModelElement element, String event, @Nullable String key) {
    if (key != null) {
      ExecutionListener listener =
          execution ->
              FaultLog.TASKS.run(
                  "count a step", () -> count((ExecutionEntity) execution, element, key));
      // First, since a user's listener can throw a BpmnError, which skips the rest.
      element.addBuiltInListener(event, listener, 0);
    }
  }

  private void count(ExecutionEntity execution, CoreModelElement element, String key) {
    PolicyScope scope = routers.findScope(execution);
    // A steered instance's start is its call activity's.
    if (scope == null
        || (scope.isSteered()
            && !(element instanceof ActivityImpl || element instanceof TransitionImpl))) {
      return;
    }
    CommandNotes notes = CommandNotes.current();
    String definitionId = execution.getProcessDefinitionId();
    Map<String, Integer> counts =
        notes.counts.computeIfAbsent(
            scope.router().source.id() + " " + scope.prefix(),
            id -> reportedOnCommit(scope, definitionId, notes));
    counts.merge(key, 1, Integer::sum);
    if (element instanceof ActivityImpl task && LoopRetries.isOnCycle(task)) {
      notes.failedOnCycle.remove(task);
      if (!LoopRetries.at(execution).earlier().isEmpty()) {
        rewind(counts, task, notes);
      }
      notes.countsAtStart.put(task, Map.copyOf(counts));
    }
  }

  private static void rewind(Map<String, Integer> counts, ActivityImpl task, CommandNotes notes) {
    counts.clear();
    counts.putAll(notes.countsAtStart.getOrDefault(task, Map.of()));
  }

  private static Map<String, Integer> reportedOnCommit(
      PolicyScope scope, String definitionId, CommandNotes notes) {
    Router router = scope.router();
    Map<String, Integer> counts = new HashMap<>();
    Runnable report =
        () -> {
          // A loop with a wait in it comes back in a later transaction.
          notes.failedOnCycle.stream()
              .filter(
                  task ->
                      definitionId.equals(task.getProcessDefinition().getId())
                          && router.repeats(scope.prefix() + task.getId()))
              .forEach(task -> rewind(counts, task, notes));
          router.count(scope.prefix(), counts);
        };
    Transactions.on(TransactionState.COMMITTED, () -> FaultLog.TASKS.run("count a step", report));
    return counts;
  }
}
