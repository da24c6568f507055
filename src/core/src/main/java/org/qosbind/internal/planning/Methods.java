package org.qosbind.internal.planning;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.planning.paper.Refinement;
import org.qosbind.internal.planning.paper.Relaxation;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.planning.repeats.Reading;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/** Plans by a chosen {@link Method}. Thread-safe. */
public final class Methods {
  /**
   * What a method found. Where a method other than {@link Method#BINDINGS} finds nothing, the plan
   * names all constraints and no remedy, and a proof covers only the method's kind of policy.
   *
   * @param rounds for a refinement, the linear programs that it solved; else 1
   */
  public record Outcome(Plan plan, int rounds) {}

  private Methods() {}

  /**
   * The best plan that the method finds. The limit is checked between steps, and the first linear
   * program is always solved. Within the limit, equal seeds give equal plans.
   *
   * @throws PlanningException if there are objections, or if one binding is asked for and share
   *     limits allow none
   */
  public static Outcome plan(Problem problem, Method method, Duration limit, long seed) {
    if (method == Method.BINDINGS) {
      return new Outcome(Planner.plan(problem, limit), 1);
    }
    long start = System.nanoTime();
    List<Outcome> outcomes = new ArrayList<>();
    for (List<Reading> readings : Reading.all(problem)) {
      for (Reading reading : readings) {
        Duration left = outcomes.isEmpty() ? limit : limit.minusNanos(System.nanoTime() - start);
        outcomes.add(plan(problem, method, new Relaxation(problem, reading, left, seed)));
      }
      Outcome best = Collections.max(outcomes, Comparator.comparingDouble(Methods::utility));
      if (best.plan() instanceof Plan.Solved) {
        return best;
      }
    }
    return outcomes.get(outcomes.size() - 1);
  }

  private static double utility(Outcome outcome) {
    return outcome.plan() instanceof Plan.Solved plan ? plan.utility() : -1;
  }

  private static Outcome plan(Problem problem, Method method, Relaxation relaxation) {
    if (method == Method.STATIC || method == Method.EXACT) {
      return new Outcome(StaticBindings.plan(relaxation, method == Method.EXACT), 1);
    }
    if (!problem.goals().perInstance()) {
      return new Outcome(Planner.plan(problem), 1);
    }
    Optional<Optimum> relaxed = relaxation.solve(relaxation.implied());
    if (relaxed.isEmpty()) {
      return new Outcome(relaxation.none(true), 1);
    }
    Optional<Optimum> refined = new Refinement(relaxation).refine(method, relaxed.get());
    Plan plan =
        refined.isPresent()
            ? relaxation.solved(refined.get().policy(), relaxed.get().bound())
            : relaxation.none(false);
    return new Outcome(plan, relaxation.rounds());
  }
}
