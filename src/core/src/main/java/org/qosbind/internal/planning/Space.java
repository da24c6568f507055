package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qosbind.internal.analysis.Distribution;
import org.qosbind.internal.analysis.Outcomes;
import org.qosbind.internal.planning.Formulas.View;
import org.qosbind.internal.planning.lp.Domain;
import org.qosbind.internal.planning.lp.Mix;
import org.qosbind.internal.planning.lp.Quantity;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** A problem's policies and what can be said of them, in flat arrays. Not thread-safe. */
final class Space {
  private record Key(Attribute attribute, View view) {}

  final Problem problem;
  final List<Domain> domains = new ArrayList<>();
  private final Map<String, Integer> indices = new HashMap<>();
  private final Map<Attribute, Values> values = new HashMap<>();
  private final Map<Key, Quantity> quantities = new HashMap<>();

  Space(Problem problem) {
    this.problem = problem;
    for (Task task : problem.tasks()) {
      indices.put(task.id(), domains.size());
      domains.add(domain(task.candidates()));
    }
  }

  private static Domain domain(List<Candidate> candidates) {
    boolean free = true;
    for (Candidate candidate : candidates) {
      free &= candidate.minShare() == 0 && candidate.maxShare() == 1;
    }
    return free
        ? Domain.free(candidates.size())
        : Domain.limited(
            candidates.stream().mapToDouble(Candidate::minShare).toArray(),
            candidates.stream().mapToDouble(Candidate::maxShare).toArray());
  }

  int index(String task) {
    return Objects.requireNonNull(indices.get(task), task);
  }

  Values values(Attribute attribute) {
    return values.computeIfAbsent(attribute, key -> Values.of(problem.tasks(), attribute));
  }

  /** The linear aggregate. The same instance each time, so that a program shares its nodes. */
  Quantity quantity(Attribute attribute, View view) {
    View distinct = attribute.aggregation() == Aggregation.MIN ? View.MEAN : view;
    return quantities.computeIfAbsent(
        new Key(attribute, distinct),
        key ->
            new Quantity(
                Formulas.of(problem.composition(), indices, attribute, distinct),
                values(attribute).linear()));
  }

  /** The true mean per instance; for {@code min} and {@code average}, the linear aggregate. */
  double mean(Attribute attribute, List<Mix> policy) {
    double[][] linear = values(attribute).linear();
    Outcomes outcomes =
        new Outcomes(
            problem.composition(),
            attribute,
            task -> distribution(policy.get(index(task)), linear[index(task)]));
    return switch (attribute.aggregation()) {
      case CRITICAL_PATH -> outcomes.meanCriticalPath();
      case PRODUCT -> outcomes.meanProduct();
      default -> quantity(attribute, View.MEAN).at(policy);
    };
  }

  private static Distribution distribution(Mix mix, double[] values) {
    double[] taken = new double[mix.candidates().length];
    for (int k = 0; k < taken.length; k++) {
      taken[k] = values[mix.candidates()[k]];
    }
    return taken.length == 1 ? Distribution.point(taken[0]) : Distribution.of(taken, mix.shares());
  }
}
