package org.qosbind.internal.planning.repeats;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/**
 * What is settled about repeats before a solver starts.
 *
 * @param lenient the {@code always} constraints that hold only for instances without a failed call
 * @param favoured where a first choice can have only one order, the constraint that decides which.
 *     Null for the weights
 */
public record Reading(List<Constraint> lenient, @Nullable Constraint favoured) {
  public static final Reading STRICT = new Reading(List.of(), null);

  private static final String LENIENT = "holds only for instances without a failed call";

  /** From the strictest to the most lenient. Those of one list differ in what they favour. */
  public static List<List<Reading>> all(Problem problem) {
    if (!Repeats.matter(problem)) {
      return List.of(List.of(STRICT));
    }
    List<Constraint> always =
        problem.goals().constraints().stream().filter(Reading::feelsFailures).toList();
    List<List<Constraint>> concessions = new ArrayList<>();
    concessions.add(List.of());
    always.forEach(one -> concessions.add(List.of(one)));
    if (always.size() > 1) {
      concessions.add(always);
    }
    return concessions.stream().map(lenient -> favouring(problem, lenient)).toList();
  }

  private static List<Reading> favouring(Problem problem, List<Constraint> lenient) {
    List<Reading> readings = new ArrayList<>(List.of(new Reading(lenient, null)));
    if (problem.tasks().stream()
        .anyMatch(
            task ->
                task.feelsFailures()
                    && task.candidates().size() > 2
                    && Repeats.hasOneOrderEach(problem, task))) {
      problem.goals().constraints().forEach(c -> readings.add(new Reading(lenient, c)));
    }
    return readings;
  }

  /** Whether it is an {@code always} that a failed call can break. */
  public static boolean feelsFailures(Constraint constraint) {
    return constraint.scope() instanceof Scope.Always
        && !constraint.attribute().equals(Attribute.AVAILABILITY);
  }

  public List<String> warnings() {
    return lenient.stream()
        .map(
            c ->
                "'%s' (%s) %s. Failed attempts can break it; a percentage would count them by their chance."
                    .formatted(c.name(), c.text(), LENIENT))
        .toList();
  }

  /** How many constraints a plan with these warnings reads leniently. */
  public static long concessions(List<String> warnings) {
    return warnings.stream().filter(warning -> warning.contains(LENIENT)).count();
  }
}
