package org.qosbind.benchmarks.solvers;

import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Shape;

/** A size and shape of problem, with all its attributes weighted and bounded. */
record Workload(int tasks, int candidates, Shape shape, int attributes) {

  static Workload sequence(int tasks, int candidates) {
    return new Workload(tasks, candidates, Shape.SEQUENCE, 4);
  }

  static Workload nested(int tasks, int candidates) {
    return new Workload(tasks, candidates, Shape.NESTED, 4);
  }

  Workload withThroughput() {
    return new Workload(tasks, candidates, shape, Workflows.ATTRIBUTES.size());
  }

  /** Whether this is of the other's kind, and at least as large. */
  boolean covers(Workload other) {
    return shape == other.shape
        && tasks >= other.tasks
        && candidates >= other.candidates
        && attributes == other.attributes;
  }

  @Override
  public String toString() {
    return tasks
        + " × "
        + candidates
        + (shape == Shape.NESTED ? ", nested" : ", sequence")
        + (attributes == Workflows.ATTRIBUTES.size() ? ", with `throughput`" : "");
  }
}
