package org.qosbind.internal.runtime.replanning;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.planning.Appraisal;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.runtime.budget.Budget;
import org.qosbind.internal.runtime.feedback.Forecast;
import org.qosbind.internal.runtime.feedback.Lessons;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.qosbind.internal.runtime.realised.Standing;

/**
 * Turns stated constraints into those that the planner gets, by what instances have shown, and the
 * plan back into the stated terms. Immutable.
 *
 * @param stated without budgets; empty where plans are not compared with instances
 * @param shifts by the constraint's name, how much more instances come to than the model says
 * @param misses by name, how many more of them break a percentage
 * @param hopeless by name, the bounds that would not hold if calls took no time, each with a
 *     warning
 */
record Adjustments(
    List<Constraint> stated,
    Map<String, Double> shifts,
    Map<String, Double> misses,
    Map<String, String> hopeless) {
  static final Adjustments NONE = new Adjustments(List.of(), Map.of(), Map.of(), Map.of());

  /** A correction leaves a percentage's allowance between these multiples of the stated one. */
  private static final double STRICTEST = 0.1;

  private static final double LOOSEST = 3;

  static Adjustments of(
      List<Constraint> constraints, Lessons lessons, Map<String, String> hopeless) {
    List<Constraint> stated = constraints.stream().filter(c -> !Budget.is(c)).toList();
    Map<String, Double> shifts = new HashMap<>();
    Map<String, Double> misses = new HashMap<>();
    for (Constraint constraint : stated) {
      double shift = lessons.correction(constraint.name());
      // Other scopes turn on single values, so noise must not move them, nor a mean loosen them.
      boolean harms = constraint.upper() == (shift > 0) && lessons.isCertain(constraint.name());
      shifts.put(constraint.name(), constraint.scope() instanceof Scope.Mean || harms ? shift : 0);
      misses.put(constraint.name(), lessons.correction(Forecast.missOf(constraint)));
    }
    return new Adjustments(stated, shifts, misses, hopeless);
  }

  /** Only what an instance's own figures estimate without bias. */
  private static boolean isCorrected(Constraint constraint) {
    if (!constraint.part().isEmpty()) {
      return false;
    }
    Aggregation aggregation = constraint.attribute().aggregation();
    return Standing.isAvailability(constraint)
        ? constraint.scope() instanceof Scope.Mean
        : aggregation == Aggregation.SUM || aggregation == Aggregation.CRITICAL_PATH;
  }

  private double shift(Constraint constraint) {
    return shifts.getOrDefault(constraint.name(), 0.0);
  }

  private Constraint shifted(Constraint constraint) {
    double bound = constraint.bound() - shift(constraint);
    return constraint.withBound(
        Standing.isAvailability(constraint) ? Math.max(0, Math.min(1, bound)) : bound);
  }

  Problem applyTo(Problem problem) {
    List<Constraint> adjusted = new ArrayList<>();
    for (Constraint constraint : problem.goals().constraints()) {
      double more = misses.getOrDefault(constraint.name(), 0.0);
      Constraint next = shifted(constraint);
      if (more != 0 && constraint.scope() instanceof Scope.Percent percent) {
        double allowance = 1 - percent.share();
        double most = Math.min(LOOSEST * allowance, (1 + allowance) / 2);
        next =
            next.withScope(
                new Scope.Percent(
                    1 - Math.max(STRICTEST * allowance, Math.min(most, allowance - more))));
      }
      if (!hopeless.containsKey(constraint.name())) {
        adjusted.add(next);
      }
    }
    return adjusted.equals(problem.goals().constraints())
        ? problem
        : problem.withConstraints(adjusted);
  }

  /** The plan for the adjusted {@code problem}, with the stated bounds and the corrected values. */
  Plan.Solved restate(Plan.Solved plan, Problem problem) {
    List<ConstraintState> states = new ArrayList<>(plan.constraints());
    Map<String, Double> expected = new LinkedHashMap<>(plan.expected());
    List<String> warnings = new ArrayList<>(plan.warnings());
    for (Constraint constraint : stated) {
      double shift = shift(constraint);
      String why = hopeless.get(constraint.name());
      if (why != null) {
        double value =
            Appraisal.of(problem.withConstraints(List.of(constraint)), plan.policy())
                .constraints()
                .get(0)
                .value();
        states.add(
            Math.min(states.size(), stated.indexOf(constraint)),
            new ConstraintState(constraint, value + shift, false, 0));
        warnings.add(why);
      } else {
        states.replaceAll(
            state ->
                state.constraint().name().equals(constraint.name())
                    ? new ConstraintState(
                        constraint, state.value() + shift, state.holds(), state.shadowPrice())
                    : state);
      }
      String attribute = constraint.attribute().name();
      if (constraint.scope() instanceof Scope.Mean
          && !Standing.isAvailability(constraint)
          && plan.expected().containsKey(attribute)) {
        expected.put(attribute, plan.expected().get(attribute) + shift);
      }
    }
    return new Plan.Solved(
        plan.policy(), plan.utility(), plan.gap(), expected, plan.visits(), states, warnings);
  }

  /**
   * What the model expects under the new policy, and how the new problem has moved the last one's.
   */
  Map<String, Forecast> forecasts(Problem problem, Policy policy, PolicyRecord last) {
    Map<String, Double> moved =
        last.forecasts().isEmpty() ? Map.of() : values(problem, last.policy());
    Map<String, Forecast> forecasts = new HashMap<>();
    values(problem, policy)
        .forEach(
            (key, value) -> {
              Forecast before = last.forecasts().get(key);
              Double now = moved.get(key);
              forecasts.put(
                  key,
                  new Forecast(
                      value,
                      before == null || now == null ? 0 : before.drift() + now - before.value()));
            });
    return forecasts;
  }

  private Map<String, Double> values(Problem problem, Policy policy) {
    List<Constraint> corrected = stated.stream().filter(Adjustments::isCorrected).toList();
    boolean fits =
        problem.tasks().stream()
            .allMatch(
                task ->
                    !policy.of(task.id()).isEmpty()
                        && task.candidateIds().containsAll(policy.of(task.id()).keySet()));
    Map<String, Double> values = new HashMap<>();
    if (!corrected.isEmpty() && fits) {
      Problem means =
          problem.withConstraints(corrected.stream().map(c -> c.withScope(Scope.MEAN)).toList());
      Appraisal.of(means, policy)
          .constraints()
          .forEach(state -> values.put(state.constraint().name(), state.value()));
      corrected.stream()
          .filter(c -> c.scope() instanceof Scope.Percent)
          .forEach(
              c ->
                  values.put(
                      Forecast.missOf(c),
                      Appraisal.miss(problem.withConstraints(List.of(c)), policy, shifted(c))));
    }
    values.values().removeIf(value -> !Double.isFinite(value));
    return values;
  }
}
