package org.qosbind.internal.planning;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qosbind.internal.planning.lp.Mix;
import org.qosbind.internal.planning.lp.Optimum;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/** Policies that give each task one candidate. */
public final class StaticBindings {
  private static final double MOST_TO_LIST = 1e6;

  private StaticBindings() {}

  /**
   * The best binding within the constraints, found by listing all.
   *
   * @throws PlanningException if there are more than a million
   */
  public static Optional<Plan.Solved> best(Problem problem) {
    Unknowns unknowns = Unknowns.of(problem);
    Space space = new Space(unknowns.guessed());
    double count = space.domains.stream().mapToDouble(d -> d.size()).reduce(1, (a, b) -> a * b);
    if (count > MOST_TO_LIST) {
      throw new PlanningException("There are too many bindings to list: " + count);
    }
    List<Limit> limits = Planner.limits(space, problem.goals().constraints());
    Utility utility = Utility.of(space);
    Optimum best = null;
    for (int number = 0; number < count; number++) {
      Mix[] mixes = new Mix[space.domains.size()];
      boolean allowed = true;
      for (int task = 0, rest = number; task < mixes.length; task++) {
        int size = space.domains.get(task).size();
        mixes[task] = Mix.only(rest % size);
        rest /= size;
        allowed &= Assessment.allows(space.domains.get(task), mixes[task]);
      }
      List<Mix> policy = Arrays.asList(mixes);
      double loss = 1 - utility.at(policy);
      if (allowed
          && (best == null || loss < best.bound())
          && limits.stream().allMatch(limit -> limit.holds(policy))) {
        best = new Optimum(policy, loss, new double[limits.size()]);
      }
    }
    return Optional.ofNullable(best).map(b -> Assessment.of(space, limits, b, unknowns.warnings()));
  }
}
