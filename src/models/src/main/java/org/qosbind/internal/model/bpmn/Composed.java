package org.qosbind.internal.model.bpmn;

import java.util.List;
import org.qosbind.internal.model.graph.Remark;
import org.qosbind.internal.model.graph.Remarks;
import org.qosbind.internal.problem.Composition;

/**
 * A process's composition. Where there are errors it is well-formed, but not fit for planning.
 *
 * @param frequencies what an engine can count in it
 */
public record Composed(
    Composition composition,
    List<Remark> errors,
    List<Remark> warnings,
    List<Frequency> frequencies) {

  public Composed(Composition composition, Remarks remarks, List<Frequency> frequencies) {
    this(
        composition,
        List.copyOf(remarks.errors),
        List.copyOf(remarks.warnings),
        List.copyOf(frequencies));
  }
}
