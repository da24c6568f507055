package org.qosbind.internal.planning;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;

/** Finds bindings that hold a given candidate and keep every {@code always}. */
public final class Hosts {
  private final Problem problem;
  private final List<Constraint> always;
  private final Substitutes substitutes;
  private final Function<Problem, Plan.Solved> planner;

  /** The planner gives the optimum, or else the least breach. */
  public Hosts(Problem problem, Function<Problem, Plan.Solved> planner) {
    this.problem = problem;
    this.planner = planner;
    always = problem.goals().constraints().stream().filter(c -> isAlways(c.scope())).toList();
    substitutes = new Substitutes(problem);
  }

  static boolean isAlways(Scope scope) {
    return scope instanceof Scope.Always;
  }

  /** Whether there is such a binding. Only several {@code always} together take a solve. */
  boolean exists(Place place) {
    return always.size() > 1 ? find(place).isPresent() : mayExist(place);
  }

  private boolean mayExist(Place place) {
    return substitutes.mayHold(place.task(), place.candidate(), Hosts::isAlways);
  }

  /** Whether a binding with the candidate can also keep each percentage by itself. */
  boolean sparesPercentages(Place place) {
    return substitutes.mayHold(place.task(), place.candidate(), scope -> true);
  }

  /** The best such binding, if the process has an {@code always}. */
  public Optional<Map<String, String>> find(Place place) {
    if (always.isEmpty() || !mayExist(place)) {
      return Optional.empty();
    }
    Plan.Solved plan =
        planner.apply(
            problem.withConstraints(always).mapTasks(task -> task.map(c -> pin(task, c, place))));
    return plan.policy().bindings().stream()
        .filter(binding -> plan.holds())
        .map(binding -> binding.choice())
        .findFirst();
  }

  /** Share limits are about the long run, so one binding need only avoid closed candidates. */
  private static Candidate pin(Task task, Candidate candidate, Place place) {
    boolean open =
        task.id().equals(place.task())
            ? candidate.id().equals(place.candidate())
            : candidate.maxShare() > 0;
    return candidate.withShares(0, open ? 1 : 0);
  }
}
