package org.qosbind.benchmarks.solvers;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Quality;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;

/** One of the four seeded problems that stand for a workload. All are feasible. */
enum Variant {
  INDEPENDENT_LOOSE(Quality.INDEPENDENT, false),
  INDEPENDENT_TIGHT(Quality.INDEPENDENT, true),
  CORRELATED_LOOSE(Quality.CORRELATED, false),
  CORRELATED_TIGHT(Quality.CORRELATED, true);

  private static final long SEED = 1;
  private static final double LOOSE = 0.2;

  /** How far a tight bound lies from the loose one towards a value that is only just in reach. */
  private static final double TIGHT = 0.98;

  private final Quality quality;
  private final boolean tight;

  Variant(Quality quality, boolean tight) {
    this.quality = quality;
    this.tight = tight;
  }

  Problem problem(Workload of) {
    Problem loose =
        new Workflows(
                of.tasks(), of.candidates(), of.shape(), quality, of.attributes(), of.attributes())
            .problem(SEED, LOOSE);
    return tight ? tightened(loose) : loose;
  }

  /** The number of constraints that cost utility, of which a tight problem must have one. */
  long binding(Plan.Solved plan) {
    long binding = plan.constraints().stream().filter(state -> state.shadowPrice() > 0).count();
    if (tight && binding == 0) {
      throw new IllegalStateException("No constraint binds in the variant " + this);
    }
    return binding;
  }

  static Plan.Solved solved(Plan plan) {
    if (plan instanceof Plan.Infeasible none) {
      throw new IllegalStateException("A benchmark has no policy: " + none.explanation());
    }
    return (Plan.Solved) plan;
  }

  /** Bounds near the optimum for inverted weights are feasible, and bind under the real ones. */
  private static Problem tightened(Problem loose) {
    Goals goals = loose.goals();
    Map<Attribute, Double> opposite = new LinkedHashMap<>();
    goals.weights().forEach((attribute, weight) -> opposite.put(attribute, 1 / weight));
    Goals other = new Goals(goals.attributes(), opposite, goals.constraints(), goals.objective());
    List<Constraint> constraints = new ArrayList<>();
    for (ConstraintState state : solved(Planner.plan(loose.withGoals(other))).constraints()) {
      Aggregation scale = state.constraint().attribute().aggregation();
      double from = scale.linear(state.constraint().bound());
      double bound = scale.natural(from + TIGHT * (scale.linear(state.value()) - from));
      constraints.add(state.constraint().withBound(bound));
    }
    return loose.withConstraints(constraints);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace("_", ", ");
  }
}
