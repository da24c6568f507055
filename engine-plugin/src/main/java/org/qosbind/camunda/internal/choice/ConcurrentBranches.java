package org.qosbind.camunda.internal.choice;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.camunda.bpm.engine.impl.bpmn.behavior.ExclusiveGatewayActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.InclusiveGatewayActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.ParallelGatewayActivityBehavior;
import org.camunda.bpm.engine.impl.bpmn.behavior.ParallelMultiInstanceActivityBehavior;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.pvm.process.ActivityImpl;
import org.camunda.bpm.engine.impl.pvm.process.ActivityStartBehavior;
import org.camunda.bpm.engine.impl.pvm.process.ScopeImpl;
import org.camunda.bpm.engine.impl.pvm.runtime.PvmExecutionImpl;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExternalCall;

/**
 * Looks at an instance's other branches, for a group's task that is about to choose. A call in
 * another transaction leaves no trace until it commits, so what could run there has to be told from
 * the model. In doubt, it could.
 */
public final class ConcurrentBranches {
  private final ExecutionEntity own;
  private final List<String> members;
  private final List<ExecutionEntity> others = new ArrayList<>();
  private final List<ScopeImpl> ownScopes;

  ConcurrentBranches(ExecutionEntity own, List<String> members) {
    this.own = own;
    this.members = members;
    ownScopes = scopes(own.getActivity());
    collect(own.getProcessInstance());
  }

  private void collect(ExecutionEntity execution) {
    List<? extends PvmExecutionImpl> children = execution.getNonEventScopeExecutions();
    children.forEach(child -> collect((ExecutionEntity) child));
    if (children.isEmpty()
        && execution.getActivity() != null
        && !execution.getId().equals(own.getId())) {
      others.add(execution);
    }
  }

  /** Whether an instance of the scope can ever have two branches. */
  public static boolean canFork(ScopeImpl scope) {
    return scope.getActivities().stream().anyMatch(child -> forks(child) || canFork(child));
  }

  private static boolean forks(ActivityImpl activity) {
    return isConcurrent(activity)
        || hasParallelCopies(activity)
        || (activity.getOutgoingTransitions().size() > 1
            && !(activity.getActivityBehavior() instanceof ExclusiveGatewayActivityBehavior));
  }

  /** Whether this transaction has created it, so that no other can see it. */
  static boolean isNew(ExecutionEntity execution) {
    return Context.getCommandContext()
        .getDbEntityManager()
        .getDbEntityCache()
        .isTransient(execution);
  }

  /** The candidate with which an external task of the group waits or runs, if there is one. */
  @Nullable String heldByWorker(boolean ownCounts) {
    return Stream.concat(others.stream(), ownCounts ? Stream.of(own) : Stream.empty())
        .filter(execution -> members.contains(execution.getActivityId()))
        .flatMap(execution -> Stream.ofNullable(ExternalCall.read(execution)))
        .map(call -> call.state().candidateId())
        .findFirst()
        .orElse(null);
  }

  /** Whether another transaction could be calling for the group at this moment. */
  boolean mayRace() {
    if (isNew(own.getProcessInstance())) {
      return false;
    }
    List<ActivityImpl> starts = new ArrayList<>();
    others.stream()
        .filter(other -> !isNew(other))
        .forEach(other -> starts.add(other.getActivity()));
    Stream.concat(others.stream(), Stream.of(own))
        .flatMap(execution -> scopes(execution.getActivity()).stream())
        .flatMap(scope -> scope.getEventActivities().stream())
        .filter(event -> isConcurrent(event) || isConcurrent(event.getFlowScope()))
        .forEach(starts::add);
    if (starts.isEmpty()) {
      return false;
    }
    Set<ActivityImpl> joins = ownJoins();
    return reach(starts, activity -> joins.contains(activity) ? Stream.empty() : next(activity))
        .stream()
        .anyMatch(activity -> members.contains(activity.getId()));
  }

  /** The joins that wait for this branch. Parallel copies of a scope each have their own. */
  private Set<ActivityImpl> ownJoins() {
    if (ownScopes.stream()
        .anyMatch(scope -> hasParallelCopies(scope) && !scope.equals(ownScopes.get(1)))) {
      return Set.of();
    }
    List<ActivityImpl> around =
        ownScopes.stream()
            .filter(ActivityImpl.class::isInstance)
            .map(ActivityImpl.class::cast)
            .toList();
    Set<ActivityImpl> joins =
        reach(around, activity -> synchronises(activity) ? Stream.empty() : targets(activity));
    joins.removeIf(
        activity -> !synchronises(activity) || activity.getIncomingTransitions().size() < 2);
    return joins;
  }

  /** A branch cannot leave a scope that this one is still in. */
  private Stream<ActivityImpl> next(ActivityImpl activity) {
    List<ActivityImpl> next = new ArrayList<>(targets(activity).toList());
    next.addAll(activity.getActivities());
    next.addAll(activity.getEventActivities());
    if (activity.getFlowScope() instanceof ActivityImpl parent && !ownScopes.contains(parent)) {
      next.add(parent);
    }
    return next.stream();
  }

  private static Set<ActivityImpl> reach(
      List<ActivityImpl> starts, Function<ActivityImpl, Stream<ActivityImpl>> next) {
    Set<ActivityImpl> seen = new HashSet<>(starts);
    Deque<ActivityImpl> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      next.apply(open.remove()).filter(seen::add).forEach(open::add);
    }
    return seen;
  }

  private static Stream<ActivityImpl> targets(ActivityImpl activity) {
    return activity.getOutgoingTransitions().stream()
        .map(flow -> (ActivityImpl) flow.getDestination());
  }

  /** The activity and all that encloses it, up to the process. */
  private static List<ScopeImpl> scopes(ScopeImpl activity) {
    return Stream.iterate(activity, Objects::nonNull, ScopeImpl::getFlowScope).toList();
  }

  private static boolean synchronises(ActivityImpl activity) {
    return activity.getActivityBehavior() instanceof ParallelGatewayActivityBehavior
        || activity.getActivityBehavior() instanceof InclusiveGatewayActivityBehavior;
  }

  private static boolean hasParallelCopies(ScopeImpl scope) {
    return scope.getActivityBehavior() instanceof ParallelMultiInstanceActivityBehavior;
  }

  private static boolean isConcurrent(ScopeImpl scope) {
    return scope instanceof ActivityImpl activity
        && activity.getActivityStartBehavior() == ActivityStartBehavior.CONCURRENT_IN_FLOW_SCOPE;
  }
}
