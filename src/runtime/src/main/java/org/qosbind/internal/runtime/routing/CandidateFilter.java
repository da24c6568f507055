package org.qosbind.internal.runtime.routing;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.support.Messages;
import org.qosbind.internal.runtime.task.BoundTask;

/**
 * Applies conditions and groups before one pick, and remembers why it turned candidates down. A
 * group's pin goes first. Without one, a candidate must suit all tasks of the group.
 */
final class CandidateFilter {
  /** Keeps an instance's note short. Beyond it, the model's order counts. */
  private static final int MOST_PREFERENCES = 8;

  private static final int MOST_LISTED = 12;
  private static final int LONGEST_FAULT = 200;

  /** What a condition gave; {@code fault} is empty if that was a boolean. */
  private record Result(boolean holds, String fault) {}

  private final Router router;
  private final RoutingTable table;
  private final Conditions conditions;
  private final String task;
  private final CallContext context;
  private final List<String> reasons = new ArrayList<>();

  CandidateFilter(Router router, RoutingTable table, String task, CallContext context) {
    this.router = router;
    this.table = table;
    this.task = task;
    this.context = context;
    conditions = table.definition().conditions();
  }

  /**
   * The candidates that the task may use now.
   *
   * @param first whether this is a call's first attempt, which counts for planning
   * @throws NoEligibleCandidateException if there is none
   */
  Narrowing narrow(boolean first) {
    String group = conditions.group(task);
    if (group == null) {
      return new Narrowing(eligible(first), false, List.of());
    }
    List<String> peers = conditions.peers(task);
    String tied = context.pin(group);
    boolean mayRace = false;
    if (tied == null) {
      CallContext.Branches branches = context.branches(conditions.members(task));
      mayRace = branches.mayRace();
      tied = branches.open();
    }
    if (tied != null) {
      if (!admits(tied)) {
        throw refusal(
            "the group %s is tied to %s in this instance, which is not eligible"
                .formatted(Text.quote(group), Text.quote(tied)));
      }
      return new Narrowing(Set.of(tied), true, peers);
    }
    Set<String> eligible = eligible(first);
    return mayRace
        ? new Narrowing(Set.of(preferred(group, eligible)), true, peers)
        : new Narrowing(eligible, false, peers);
  }

  private Set<String> eligible(boolean first) {
    List<String> peers = conditions.peers(task);
    Set<String> eligible = common();
    eligible.removeIf(id -> !admits(id) || !mayAdmit(peers, id) || !isOpen(id));
    if (eligible.isEmpty()) {
      throw refusal("no candidate is eligible");
    }
    if (first && router.tuning.measure() && conditions.hasAny(task)) {
      router.documents.cases.count(
          conditions.members(task).get(0), conditions.conditional(task, eligible));
    }
    return eligible;
  }

  /** Depends on nothing that a node knows for itself, such as ejections, so branches agree. */
  private String preferred(String group, Set<String> eligible) {
    return context.notes().preferences(group).stream()
        .filter(eligible::contains)
        .findFirst()
        .orElseGet(() -> eligible.iterator().next());
  }

  /**
   * The order in which a starting instance's group is to take its candidates, should it have to
   * pick while several branches run.
   */
  List<String> preferences() {
    RoutingTable.Route route = table.routes().get(task);
    if (route == null) {
      return List.of();
    }
    Set<String> eligible = common();
    eligible.removeIf(id -> !mayAdmit(conditions.members(task), id) || !isOpen(id));
    Narrowing to = new Narrowing(eligible, false, conditions.peers(task));
    SharePicker shares = route.openings().narrow(route.shares(), to);
    Set<String> order = new LinkedHashSet<>();
    if (BindingPicker.of(table, router.documents, shares, context) instanceof BindingPicker bound) {
      order.addAll(bound.preferences());
    } else {
      // A single call cannot leave its group to probe. Declining the probe here makes the breaker
      // ask for a host, and then a whole instance prefers the ejected candidate.
      shares.probe(candidate -> false);
      eligible.stream()
          .filter(id -> !shares.works(id) && shares.task().claimHost(id))
          .findFirst()
          .or(() -> Optional.ofNullable(shares.selector().pick(shares::works)))
          .ifPresent(order::add);
    }
    order.addAll(route.shares().working(List.of()));
    return order.stream().limit(MOST_PREFERENCES).toList();
  }

  private Map<String, BoundTask.Slot> candidates(String taskId) {
    BoundTask bound = table.definition().tasks().get(taskId);
    return bound == null ? Map.of() : bound.slots();
  }

  /** The candidates that all tasks of the group have, in the same order for each of them. */
  private Set<String> common() {
    List<String> members = conditions.members(task);
    Set<String> common = new LinkedHashSet<>(candidates(members.get(0)).keySet());
    members.forEach(member -> common.retainAll(candidates(member).keySet()));
    return common;
  }

  /** Whether this task, which is about to make its call, may use the candidate. */
  private boolean admits(String candidate) {
    if (!candidates(task).containsKey(candidate)) {
      return turnDown(Text.quote(candidate) + " is no candidate of this task");
    }
    Result result = evaluate(task, candidate);
    if (!result.fault().isEmpty()) {
      conditions.failed(task, candidate, result.fault());
      return turnDown("qos.when." + candidate + " " + result.fault());
    }
    return result.holds() || turnDown("qos.when." + candidate + " is false");
  }

  /** For tasks that come later. What they read may not be set yet, so only a plain false counts. */
  private boolean mayAdmit(List<String> later, String candidate) {
    for (String other : later) {
      Result result = evaluate(other, candidate);
      if (!result.holds() && result.fault().isEmpty()) {
        return turnDown("qos.when." + candidate + " of task " + Text.quote(other) + " is false");
      }
    }
    return true;
  }

  private boolean isOpen(String candidate) {
    return conditions.members(task).stream()
            .map(member -> candidates(member).get(candidate))
            .allMatch(slot -> slot != null && slot.candidate().maxShare() > 0)
        || turnDown(Text.quote(candidate) + " has a maxShare of 0");
  }

  private boolean turnDown(String reason) {
    reasons.add(reason);
    return false;
  }

  private Result evaluate(String taskId, String candidate) {
    String expression = conditions.expression(taskId, candidate);
    if (expression == null) {
      return new Result(true, "");
    }
    try {
      Object value = context.evaluate(expression);
      // The value itself may be personal data, so only its type is told.
      String type = value == null ? "null" : "a " + value.getClass().getSimpleName();
      return value instanceof Boolean holds
          ? new Result(holds, "")
          : new Result(false, "gives " + type + ", not a boolean");
    } catch (DoomedTransactionException e) {
      throw e;
    } catch (RuntimeException e) {
      return new Result(false, "fails with " + Text.line(Messages.cause(e), LONGEST_FAULT));
    }
  }

  private NoEligibleCandidateException refusal(String heading) {
    String listed =
        reasons.isEmpty() ? "there is none to choose from" : Messages.some(reasons, MOST_LISTED);
    return new NoEligibleCandidateException(
        "%s: %s: %s.".formatted(conditions.place(task), heading, listed));
  }
}
