package org.qosbind.internal.planning.constraints;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.lp.Columns;

/**
 * What one plan of a process leaves for the next, to make it faster. The optimum does not depend on
 * it. It helps most when unchanged tasks are the very same objects as last time, and holds about as
 * much memory as one problem. Not thread-safe.
 */
public final class WarmStart {
  final Columns columns = new Columns();

  /** The last space, whose arrays the next one takes over for the tasks that it shares. */
  @Nullable CompiledProblem space;
}
