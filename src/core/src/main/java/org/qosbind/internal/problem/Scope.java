package org.qosbind.internal.problem;

import java.time.temporal.ChronoUnit;

/** What a constraint is a promise about. Prints as users write it. */
public sealed interface Scope {
  Scope MEAN = new Mean();
  Scope ROUTE = new Route();
  Scope ALWAYS = new Always();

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

  /** Every instance, on every route. */
  record Always() implements Scope {
    @Override
    public String toString() {
      return "always";
    }
  }

  /** At least a share of the instances, which is above 0 and below 1. */
  record Percent(double share) implements Scope {
    @Override
    public String toString() {
      return Numbers.plain(100 * share) + "%";
    }
  }

  /**
   * The sum over each calendar period.
   *
   * @param period hours, days or months
   * @param instances how many the bound has to cover; 0 while unknown, and then it does not bind
   * @param budget the name under which processes share it; empty for a process's own
   */
  record Total(ChronoUnit period, double instances, String budget) implements Scope {
    public Total(ChronoUnit period, double instances) {
      this(period, instances, "");
    }

    public boolean isShared() {
      return !budget.isEmpty();
    }

    @Override
    public String toString() {
      return "total";
    }
  }
}
