package org.qosbind.internal.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A process in the graph of calls, which may have cycles. It does not change once the reader has
 * returned, and is then thread-safe.
 */
public final class CallNode {
  private final ProcessModel model;
  final Map<CallSite, CallNode> callees = new LinkedHashMap<>();

  CallNode(ProcessModel model) {
    this.model = model;
  }

  /** The process as its own file states it. It has no errors. */
  public ProcessModel model() {
    return model;
  }

  /** The call activities whose processes were found, in the file's order. */
  public Map<CallSite, CallNode> callees() {
    return Collections.unmodifiableMap(callees);
  }
}
