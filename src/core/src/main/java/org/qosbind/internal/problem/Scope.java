package org.qosbind.internal.problem;

/** What a constraint is a promise about. Prints as users write it. */
public sealed interface Scope {
  Scope MEAN = new Mean();
  Scope ROUTE = new Route();

  /** The long-run average per instance. */
  record Mean() implements Scope {
    @Override
    public String toString() {
      return "mean";
    }
  }

  /** The long-run average on every route, with loops at their count. */
  record Route() implements Scope {
    @Override
    public String toString() {
      return "route";
    }
  }
}
