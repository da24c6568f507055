package org.qosbind.internal.model.bpmn;

import java.util.LinkedHashSet;
import java.util.Set;
import org.qosbind.internal.model.graph.Report;

/** Collects remarks in order, each once. */
final class Remarks implements Report {
  final Set<Remark> errors = new LinkedHashSet<>();
  final Set<Remark> warnings = new LinkedHashSet<>();

  @Override
  public void error(String element, String property, String message) {
    errors.add(new Remark(element, property, message));
  }

  @Override
  public void warning(String element, String property, String message) {
    warnings.add(new Remark(element, property, message));
  }
}
