package org.qosbind.internal.runtime.routing;

import java.util.List;
import java.util.Map;
import org.qosbind.internal.runtime.budget.Charge;
import org.qosbind.internal.runtime.support.Recent;

/**
 * What this node remembers of calls that span transactions, by the id that their engine gives them.
 * A rollback takes a stored {@link CallState} back, but not the provider's work. Thread-safe.
 */
public final class CallMemory {

  /** By id, the last call that was observed here. */
  final Map<String, CallState> ended = Recent.map();

  /** By id and number. */
  final Map<List<?>, Charge> charges = Recent.map();

  public boolean hasEnded(String id) {
    return ended.containsKey(id);
  }
}
