package org.qosbind.internal.model;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.StrippedProcess;
import org.qosbind.internal.problem.Composition;

/**
 * Composes a process with a step for everything that can take time or end a transaction. It keeps
 * the last result, as frequencies change less often than times. Thread-safe.
 */
final class Outlines {
  private record Kept(Map<String, Double> counted, Composition outline) {}

  private final @Nullable StrippedProcess process;
  private final Set<String> steps;
  private volatile @Nullable Kept kept;

  /** Without a process, the outline has only the steps that are annotated. */
  Outlines(@Nullable StrippedProcess process, Set<String> steps) {
    this.process = process;
    this.steps = steps;
  }

  /** Null for WS-BPEL. */
  @Nullable StrippedProcess process() {
    return process;
  }

  Outlines of(StrippedProcess changed) {
    return new Outlines(changed, steps);
  }

  /** The outline of {@code plain}, which was composed with these frequencies. */
  Composition of(Composition plain, Map<String, Double> counted) {
    if (process == null) {
      return plain;
    }
    Kept last = kept;
    if (last == null || !last.counted.equals(counted)) {
      Composed composed = process.compose(counted, steps);
      last = new Kept(counted, composed.errors().isEmpty() ? composed.composition() : plain);
      kept = last;
    }
    return last.outline;
  }
}
