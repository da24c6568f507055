package org.qosbind.internal.model.graph;

import java.util.LinkedHashSet;
import java.util.Set;

/** Collects the errors and warnings about a control flow in order, each once. */
public final class Remarks {
  public static final String PROBABILITY = "qos.probability";
  public static final String LOOP_COUNT = "qos.loopCount";

  public final Set<Remark> errors = new LinkedHashSet<>();
  public final Set<Remark> warnings = new LinkedHashSet<>();
  private final boolean executable;

  /** A pool that no engine runs may be drawn loosely, so only its annotations can be errors. */
  public Remarks(boolean executable) {
    this.executable = executable;
  }

  public void error(String element, String property, String message) {
    (executable || !property.isEmpty() ? errors : warnings)
        .add(new Remark(element, property, message));
  }

  public void warning(String element, String property, String message) {
    warnings.add(new Remark(element, property, message));
  }
}
