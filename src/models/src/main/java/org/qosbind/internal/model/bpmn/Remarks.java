package org.qosbind.internal.model.bpmn;

import java.util.LinkedHashSet;
import java.util.Set;
import org.qosbind.internal.model.graph.Report;

/** Collects remarks in order, each once. */
final class Remarks implements Report {
  final Set<Remark> errors = new LinkedHashSet<>();
  final Set<Remark> warnings = new LinkedHashSet<>();
  private final boolean executable;

  /** A pool that no engine runs may be drawn loosely, so only its annotations can be errors. */
  Remarks(boolean executable) {
    this.executable = executable;
  }

  @Override
  public void error(String element, String property, String message) {
    (executable || !property.isEmpty() ? errors : warnings)
        .add(new Remark(element, property, message));
  }

  @Override
  public void warning(String element, String property, String message) {
    warnings.add(new Remark(element, property, message));
  }
}
