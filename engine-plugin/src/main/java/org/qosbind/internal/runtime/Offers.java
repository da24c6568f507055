package org.qosbind.internal.runtime;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.DefinitionDocuments;
import org.qosbind.internal.runtime.replanning.Replanner;
import org.qosbind.internal.runtime.routing.BindingPicker;
import org.qosbind.internal.runtime.routing.BoundTask;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.routing.Narrowing;

/** What a definition offers to a call that conditions or a group restrict. Thread-safe. */
public final class Offers {
  /** Keeps an instance's note short. Beyond it, the model's order counts. */
  private static final int MOST_PREFERENCES = 8;

  private final Conditions conditions;
  private final Replanner replanner;
  private final DefinitionDocuments ledger;
  private final Surroundings surroundings;

  Offers(
      DefinitionSource source,
      Replanner replanner,
      DefinitionDocuments ledger,
      Surroundings surroundings) {
    conditions = new Conditions(source);
    this.replanner = replanner;
    this.ledger = ledger;
    this.surroundings = surroundings;
  }

  public Conditions conditions() {
    return conditions;
  }

  /** The task's own candidates, in the model's order. */
  public Set<String> candidates(String taskId) {
    BoundTask task = replanner.inForce().tasks().get(taskId);
    return task == null ? Set.of() : task.slots().keySet();
  }

  /** The candidates that all tasks of its group have, in the same order for each of them. */
  public Set<String> common(String taskId) {
    List<String> members = conditions.members(taskId);
    Set<String> common = new LinkedHashSet<>(candidates(members.get(0)));
    members.forEach(member -> common.retainAll(candidates(member)));
    return common;
  }

  /** Whether the task or a peer gives the candidate a {@code maxShare} of 0. */
  public boolean isClosed(String taskId, String candidate) {
    for (String member : conditions.members(taskId)) {
      BoundTask task = replanner.inForce().tasks().get(member);
      BoundTask.Slot slot = task == null ? null : task.slots().get(candidate);
      if (slot == null || slot.candidate().maxShare() == 0) {
        return true;
      }
    }
    return false;
  }

  /** Notes which candidates a choice found eligible. */
  public void count(String taskId, Set<String> eligible) {
    Set<String> conditional = conditions.conditional(taskId, eligible);
    if (surroundings.tuning().measure() && conditions.hasAny(taskId)) {
      ledger.cases.count(conditions.members(taskId).get(0), conditional, 1);
    }
  }

  /**
   * The order in which a starting instance's group is to take its candidates, should it have to
   * choose while several of its branches run.
   */
  public List<String> preferences(String taskId, CallContext instance, Set<String> eligible) {
    Replanner.InForce now = replanner.inForce();
    BoundTask whole = now.tasks().get(taskId);
    if (whole == null) {
      return List.of();
    }
    Narrowing to = new Narrowing(eligible, false, conditions.peers(taskId));
    BoundTask task = replanner.openings.narrow(whole, to);
    Set<String> order = new LinkedHashSet<>();
    if (BindingPicker.of(now, ledger, task, instance) instanceof BindingPicker bound) {
      order.addAll(bound.preferences());
    } else {
      // Such a group cannot probe on the side, so now and then an instance does it for the others.
      task.probe(candidate -> false);
      eligible.stream()
          .filter(id -> whole.slots().containsKey(id) && !task.works(id))
          .filter(id -> task.claimHost(id, surroundings.clock().millis()))
          .findFirst()
          .or(() -> Optional.ofNullable(task.selector().pick(task::works)))
          .ifPresent(order::add);
    }
    order.addAll(whole.working(List.of()));
    return order.stream().limit(MOST_PREFERENCES).toList();
  }
}
