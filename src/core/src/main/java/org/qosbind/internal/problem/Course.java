package org.qosbind.internal.problem;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A first choice with all that follows its failures. The solvers see it as one candidate, whose
 * values are the means over the ways that it can go.
 */
public interface Course {
  /** The first choice, with its own values and share limits. */
  Candidate first();

  /** The first choice and its fallbacks. Empty where the task has no say in what follows. */
  List<String> order();

  /** The expected attempts for one run of the task, by candidate. */
  Map<String, Double> calls();

  /** How single runs of the task lie around the mean. */
  Spread spread(Attribute attribute);

  /** The means of all the task's courses, also of those that are not on offer. */
  @Nullable DoubleSummaryStatistics range(Attribute attribute);

  /** The name under which its values hold the one that an {@code always} has to reckon with. */
  static String worst(Constraint always) {
    return always.attribute().name() + (always.upper() ? " at most" : " at least");
  }
}
