package org.qosbind.internal.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A process in the graph of calls, which may have cycles. It does not change once the reader has
 * returned, and is then thread-safe.
 */
public final class CallNode {
  private ProcessModel model;
  final Map<CallSite, CallNode> callees = new LinkedHashMap<>();

  CallNode(ProcessModel model) {
    this.model = model;
  }

  /** The process as its own file states it. It has no errors. */
  public ProcessModel model() {
    return model;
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
