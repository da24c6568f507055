package org.qosbind.internal.planning.constraints;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.lp.ColumnCache;

/**
 * What one plan of a process leaves for the next, to make it faster. The optimum does not depend on
 * it. It helps most when unchanged tasks are the very same objects as last time, and holds about as
 * much memory as one problem. Not thread-safe.
 */
public final class WarmStart {
  final ColumnCache columns = new ColumnCache();

  /** The last problem, whose arrays the next one reuses for unchanged tasks. */
  @Nullable CompiledProblem compiled;
}
