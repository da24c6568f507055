package org.qosbind.internal.report;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.qosbind.internal.planning.Methods;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/**
 * How to look for a policy.
 *
 * @param limit for each solve
 * @param seed of all that is drawn at random
 */
public record Approach(Method method, Duration limit, long seed) {
  public static final Approach DEFAULT = new Approach(Method.BINDINGS, Duration.ofSeconds(10), 1);

  public Approach {
    if (limit.isNegative() || limit.isZero() || limit.toDays() > 365) {
      throw new IllegalArgumentException("A time limit must be above 0 and at most a year.");
    }
  }

  /**
   * The method that users call by this name.
   *
   * @throws IllegalArgumentException listing the names
   */
  public static Method method(String name) {
    String wanted = name.toLowerCase(Locale.ROOT).replace("penalize", "penalise");
    for (Method method : Method.values()) {
      if (name(method).equals(wanted)) {
        return method;
      }
    }
    List<String> names = Stream.of(Method.values()).map(Approach::name).toList();
    throw new IllegalArgumentException("The methods are " + String.join(", ", names) + ".");
  }

  public static String name(Method method) {
    return method.name().toLowerCase(Locale.ROOT);
  }

  public Approach with(Method other) {
    return new Approach(other, limit, seed);
  }

  public Methods.Outcome run(Problem problem) {
    return Methods.plan(problem, method, limit, seed);
  }

  Optional<Plan.Solved> solve(Problem problem) {
    return run(problem).plan() instanceof Plan.Solved plan ? Optional.of(plan) : Optional.empty();
  }
}
