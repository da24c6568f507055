package org.qosbind.internal.model;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.qosbind.internal.model.text.Text;

/**
 * A process in the graph of calls, which may have cycles. It does not change once the reader has
 * returned, and is then thread-safe.
 */
public final class CallNode {
  private ProcessModel model;
  final Map<CallSite, CallNode> callees = new LinkedHashMap<>();

  final Map<CallSite, Deployed> definitions = new HashMap<>();
  private final boolean ownGoals;

  CallNode(ProcessModel model, boolean ownGoals) {
    this.model = model;
    this.ownGoals = ownGoals;
  }

  boolean hasOwnGoals() {
    return ownGoals;
  }

  Deployed definition(CallSite site) {
    return definitions.getOrDefault(site, Deployed.NOWHERE);
  }

  /** Takes the process with those that it steers, and the calls that are then left. */
  void become(ProcessModel changed, Map<CallSite, CallNode> left) {
    Map<CallSite, CallNode> kept = new LinkedHashMap<>(left);
    model = changed;
    callees.clear();
    callees.putAll(kept);
  }

  /** Itself, and all to which such calls lead. */
  Set<CallNode> reach(BiPredicate<CallSite, CallNode> followed) {
    Set<CallNode> reached = new LinkedHashSet<>(List.of(this));
    Deque<CallNode> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      open.remove()
          .callees
          .forEach(
              (site, callee) -> {
                if (followed.test(site, callee) && reached.add(callee)) {
                  open.add(callee);
                }
              });
    }
    return reached;
  }

  /** The process with those that it steers. It has no errors. */
  public ProcessModel model() {
    return model;
  }

  /** The values of called processes are added up, so they must be in one currency. */
  public Optional<String> mixedUnits() {
    Map<String, ProcessModel> first = new HashMap<>();
    for (CallNode node : reach((site, callee) -> true)) {
      ProcessModel process = node.model;
      for (Map.Entry<String, String> unit : process.units().entrySet()) {
        ProcessModel other = first.computeIfAbsent(unit.getKey(), attribute -> process);
        String expected = other.units().get(unit.getKey());
        if (!unit.getValue().equals(expected)) {
          return Optional.of(
              "%s is in '%s' in process %s, but in '%s' in process %s. Nothing is converted, so give all in one of them."
                  .formatted(
                      unit.getKey(),
                      expected,
                      Text.quote(other.id()),
                      unit.getValue(),
                      Text.quote(process.id())));
        }
      }
    }
    return Optional.empty();
  }

  /** Whether an instance can wait for a person, a worker or an event. */
  boolean waits() {
    return model.plannable().stopwatch().transactions().waits();
  }

  /** Notes which calls go to processes that wait. */
  void noteWaits(Set<CallNode> waiting) {
    Set<String> calls =
        callees.entrySet().stream()
            .filter(call -> waiting.contains(call.getValue()))
            .map(call -> call.getKey().id())
            .collect(Collectors.toSet());
    if (!calls.isEmpty()) {
      model = model.waitingIn(calls);
    }
  }

  /** The call activities whose processes were found, in the file's order. */
  public Map<CallSite, CallNode> callees() {
    return Collections.unmodifiableMap(callees);
  }
}
