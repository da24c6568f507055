package org.qosbind.internal.runtime.routing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.task.Choice;

/**
 * Picks the candidate of one attempt. Failed ones are given oldest first; null means none is left.
 */
interface Picker {
  /** For the first attempt, which may serve as a probe. */
  @Nullable Choice first();

  /** For a repeat that the engine or a worker makes. Any eligible candidate will do. */
  @Nullable Choice retry(List<String> failed);

  /** For a repeat that we make. Only a candidate that has not been tried and is not drained. */
  @Nullable Choice failover(List<String> failed);
}
