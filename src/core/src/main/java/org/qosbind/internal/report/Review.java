package org.qosbind.internal.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.planning.repeats.Followed;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

/** A policy, and how single instances fare under it against each constraint. */
public record Review(Plan.Solved plan, List<Figures> constraints) {

  /**
   * One constraint under the policy.
   *
   * @param profile null where a value is unknown, or instances are too long to walk
   * @param price utility per base unit by which the bound is loosened; NaN if the solve failed
   * @param loosenedTo the bound with which the price was found by solving again; NaN for a dual
   */
  public record Figures(
      ConstraintState state, @Nullable Profile profile, double price, double loosenedTo) {
    public Constraint constraint() {
      return state.constraint();
    }
  }

  /** Reviews the plan that {@code approach} found for the problem. */
  public static Review of(Problem problem, Plan.Solved plan, Approach approach) {
    Map<List<Object>, Optional<Profile>> profiles = new HashMap<>();
    List<Figures> figures = new ArrayList<>();
    for (ConstraintState state : plan.constraints()) {
      Constraint constraint = state.constraint();
      Profile profile =
          Optional.of(constraint.attribute())
              // One instance can neither keep nor break a total.
              .filter(attribute -> !(constraint.scope() instanceof Scope.Total))
              .filter(attribute -> isKnown(problem, plan.policy(), attribute))
              .flatMap(
                  attribute ->
                      profiles.computeIfAbsent(
                          List.of(attribute, constraint.part()),
                          key ->
                              Profile.of(
                                  problem.of(constraint),
                                  plan.policy(),
                                  attribute,
                                  approach.seed())))
              .orElse(null);
      if (approach.method() == Method.BINDINGS && isLinear(problem, constraint)) {
        figures.add(new Figures(state, profile, state.shadowPrice(), Double.NaN));
      } else {
        Constraint loose = loosened(problem, constraint, approach);
        double gain = gain(problem, plan, loose, approach);
        double price = gain == 0 ? 0 : gain / Math.abs(loose.bound() - constraint.bound());
        figures.add(new Figures(state, profile, price, loose.bound()));
      }
    }
    return new Review(plan, List.copyOf(figures));
  }

  /** The plan guesses unknown values, and a distribution of guesses would only mislead. */
  private static boolean isKnown(Problem problem, Policy policy, Attribute attribute) {
    return Followed.problem(problem, policy).tasks().stream()
        .allMatch(
            task ->
                task.candidates().stream()
                    .allMatch(
                        c ->
                            c.qos().has(attribute.name()) || policy.share(task.id(), c.id()) == 0));
  }

  /** Whether the constraint is a row of the linear program, and so has a dual price. */
  public static boolean isLinear(Problem problem, Constraint constraint) {
    return !problem.isMeanOfMaximum(constraint) && !constraint.perInstance();
  }

  /** The bound loosened by 1%, or by 5% for whole bindings, whose utility rises only in jumps. */
  private static Constraint loosened(Problem problem, Constraint constraint, Approach approach) {
    boolean smooth = approach.method() == Method.BINDINGS && !constraint.perInstance();
    double bound = constraint.bound();
    boolean product = constraint.attribute().aggregation() == Aggregation.PRODUCT;
    double size = product && bound < 1 ? Math.min(bound, 1 - bound) : Math.abs(bound);
    if (size == 0) {
      size =
          problem.tasks().stream()
              .flatMap(task -> task.candidates().stream())
              .mapToDouble(c -> Math.abs(c.qos().get(constraint.attribute().name())))
              .filter(value -> value > 0)
              .max()
              .orElse(1);
    }
    double step = (smooth ? 0.01 : 0.05) * size;
    double loose = constraint.upper() ? bound + step : bound - step;
    return constraint.withBound(product ? Math.max(0, loose) : loose);
  }

  private static double gain(
      Problem problem, Plan.Solved plan, Constraint loose, Approach approach) {
    List<Constraint> constraints = new ArrayList<>(problem.goals().constraints());
    constraints.replaceAll(c -> c.name().equals(loose.name()) ? loose : c);
    try {
      // The old policy keeps the looser bound too, so a search that does worse means no gain.
      return approach
          .solve(problem.withConstraints(constraints))
          .map(better -> better.utility() - plan.utility())
          .map(gain -> gain > 1e-9 ? gain : 0)
          .orElse(Double.NaN);
    } catch (PlanningException e) {
      return Double.NaN;
    }
  }
}
