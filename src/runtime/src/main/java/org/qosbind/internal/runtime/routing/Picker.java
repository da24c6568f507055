package org.qosbind.internal.runtime.routing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.runtime.task.Choice;

/** Picks the candidate of one attempt. */
interface Picker {
  enum Kind {
    /** It may serve as a probe. */
    FIRST,

    /** A repeat that the engine or a worker makes. Any eligible candidate will do. */
    RETRY,

    /** A repeat that we make. Only for a candidate that has not been tried and is not drained. */
    FAILOVER
  }

  /** The failed candidates are given oldest first. Null means that none is left. */
  @Nullable Choice pick(Kind kind, List<String> failed);
}
