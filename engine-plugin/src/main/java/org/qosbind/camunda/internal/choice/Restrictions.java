package org.qosbind.camunda.internal.choice;

import java.util.List;
import java.util.Set;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.Offers;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.routing.Narrowing;

/** Applies conditions and groups before a choice: the first steps in its order of precedence. */
public final class Restrictions {
  private final GroupPins pins;

  public Restrictions(GroupPins pins) {
    this.pins = pins;
  }

  /** Fixes each group's preferences while the instance has no branches that could disagree. */
  void begin(ExecutionEntity instance, Offers offers) {
    Conditions conditions = offers.conditions();
    if (!conditions.hasGroups() || !ConcurrentBranches.canFork(instance.getProcessDefinition())) {
      return;
    }
    InstanceVariables variables = new InstanceVariables(instance);
    Screening screening = new Screening(offers, instance);
    for (var leader : conditions.leaders().entrySet()) {
      String task = leader.getValue();
      Set<String> eligible = offers.common(task);
      eligible.removeIf(
          id -> !screening.mayAdmit(conditions.members(task), id) || !screening.isOpen(task, id));
      variables.prefer(leader.getKey(), offers.preferences(task, variables, eligible));
    }
  }

  /**
   * The candidates that the execution's task may use now. Null if it has no condition or group.
   *
   * @param first whether this is a call's first attempt, which counts for planning
   * @throws NoEligibleCandidate if there is none
   */
  @Nullable Narrowing narrow(ExecutionEntity execution, Offers offers, boolean first) {
    String task = execution.getActivityId();
    Conditions conditions = offers.conditions();
    if (!conditions.govern(task)) {
      return null;
    }
    Screening screening = new Screening(offers, execution);
    String group = conditions.group(task);
    if (group == null) {
      return new Narrowing(eligible(task, offers, screening, first), false, List.of());
    }
    List<String> peers = conditions.peers(task);
    String tied = pins.of(execution, group);
    boolean contested = false;
    if (tied == null) {
      ConcurrentBranches branches = new ConcurrentBranches(execution, conditions.members(task));
      contested = branches.mayRace();
      tied = branches.heldByWorker(contested);
    }
    if (tied != null) {
      if (!screening.admits(task, tied)) {
        throw screening.refusal(
            task,
            "the group %s is tied to %s in this instance, which is not eligible"
                .formatted(Text.quote(group), Text.quote(tied)));
      }
      return new Narrowing(Set.of(tied), true, peers);
    }
    Set<String> eligible = eligible(task, offers, screening, first);
    return contested
        ? new Narrowing(Set.of(preferred(execution, group, eligible)), true, peers)
        : new Narrowing(eligible, false, peers);
  }

  private static Set<String> eligible(
      String task, Offers offers, Screening screening, boolean first) {
    List<String> peers = offers.conditions().peers(task);
    Set<String> eligible = offers.common(task);
    eligible.removeIf(
        id ->
            !screening.admits(task, id)
                || !screening.mayAdmit(peers, id)
                || !screening.isOpen(task, id));
    if (eligible.isEmpty()) {
      throw screening.refusal(task, "no candidate is eligible");
    }
    if (first) {
      offers.count(task, eligible);
    }
    return eligible;
  }

  /** Depends on nothing that a node knows for itself, such as ejections, so branches agree. */
  private static String preferred(ExecutionEntity execution, String group, Set<String> eligible) {
    return new InstanceVariables(execution)
        .preferences(group).stream()
            .filter(eligible::contains)
            .findFirst()
            .orElseGet(() -> eligible.iterator().next());
  }

  /** Ties the task's group, if it has one, to the candidate that has just answered. */
  void answered(ExecutionEntity execution, Offers offers, String task, String candidate) {
    String group = offers.conditions().group(task);
    if (group != null) {
      pins.pin(execution.getProcessInstance(), group, candidate);
    }
  }
}
