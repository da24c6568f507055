package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qosbind.internal.composition.Node;
import org.qosbind.internal.planning.Conflicts.Witness;
import org.qosbind.internal.planning.lp.ColumnGeneration;
import org.qosbind.internal.planning.lp.Mix;
import org.qosbind.internal.planning.lp.Optimum;
import org.qosbind.internal.planning.lp.Term;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Aggregation;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Computes the policy of greatest utility. The static methods are thread-safe. */
public final class Planner {
  private final Space space;
  private final List<Constraint> constraints;

  /** Where candidates with unknown values get their trial shares; else the same as space. */
  private final Space trials;

  private final List<String> warnings;

  private Planner(Problem problem, boolean ideal) {
    Space stated = new Space(problem);
    List<Objection> objections = Objections.of(stated);
    if (!objections.isEmpty()) {
      throw new PlanningException(objections.get(0).name() + ": " + objections.get(0).reason());
    }
    boolean known = true;
    for (Attribute attribute : problem.goals().attributes()) {
      known &= !problem.goals().uses(attribute) || stated.values(attribute).complete();
    }
    Unknowns unknowns =
        known ? new Unknowns(problem, problem, List.of()) : Unknowns.of(problem, ideal);
    space = known ? stated : new Space(unknowns.guessed());
    trials = known ? stated : new Space(unknowns.tried());
    warnings = unknowns.warnings();
    constraints = problem.goals().constraints();
  }

  /** Every reason why the problem cannot be planned as stated. */
  public static List<Objection> objections(Problem problem) {
    return Objections.of(new Space(problem));
  }

  /**
   * The best policy, or why there is none.
   *
   * @throws PlanningException if there are objections, or the answer fails its check
   */
  public static Plan plan(Problem problem) {
    return solveOrElse(problem, Planner::explain);
  }

  /**
   * The best policy if there is one. Else the best of those with the least sum of breaches, each
   * relative to its bound.
   */
  public static Plan.Solved leastBreach(Problem problem) {
    return (Plan.Solved) solveOrElse(problem, Planner::solveLoosened);
  }

  /**
   * The means per instance under the policy that would run. A problem without tasks has those of
   * the attributes that its fixed steps give.
   */
  public static Map<String, Double> expected(Problem problem) {
    if (!problem.tasks().isEmpty()) {
      return leastBreach(problem).expected();
    }
    Space space = new Space(problem);
    Map<String, Double> expected = new HashMap<>();
    for (Attribute attribute : problem.goals().attributes()) {
      boolean given =
          problem.composition().nodes().stream()
              .anyMatch(
                  node -> node instanceof Node.Fixed step && step.qos().has(attribute.name()));
      if (given && attribute.aggregation() != Aggregation.AVERAGE) {
        expected.put(attribute.name(), space.mean(attribute, List.of()));
      }
    }
    return expected;
  }

  /** Each task's candidates from best to worst, by the weights and within that task alone. */
  public static Map<String, List<String>> ranking(Problem problem) {
    Space space = new Space(Unknowns.of(problem).guessed());
    Map<String, List<String>> ranking = new HashMap<>();
    for (Task task : problem.tasks()) {
      double[] shortfalls = Utility.shortfalls(space, space.index(task.id()));
      ranking.put(
          task.id(),
          IntStream.range(0, shortfalls.length)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> shortfalls[j]))
              .map(j -> task.candidates().get(j).id())
              .toList());
    }
    return ranking;
  }

  /** A guess at an unknown value is no reason to give up, so the best possible is tried too. */
  private static Plan solveOrElse(Problem problem, Function<Planner, Plan> otherwise) {
    Planner planner = new Planner(problem, false);
    Optional<Plan.Solved> solved = planner.solve();
    if (solved.isEmpty() && planner.trials != planner.space) {
      planner = new Planner(problem, true);
      solved = planner.solve();
    }
    return solved.isPresent() ? solved.get() : otherwise.apply(planner);
  }

  private Plan explain() {
    return new Conflicts(constraints, this::anyPolicy).explain(() -> witness(closest()));
  }

  private Optional<Plan.Solved> solve() {
    Optional<Plan.Solved> solved = solve(trials);
    return solved.isPresent() || trials == space ? solved : solve(space);
  }

  private Optional<Plan.Solved> solve(Space within) {
    List<Limit> limits = limits(within, constraints);
    return optimum(within, limits)
        .map(optimum -> checked(Assessment.of(within, limits, optimum, warnings)));
  }

  private static Optional<Optimum> optimum(Space within, List<Limit> limits) {
    Utility utility = Utility.of(within);
    return Tightening.solve(within, utility.losses(), limits)
        .map(
            found -> {
              List<Mix> policy = IdleTasks.improve(within, utility, limits, found.policy());
              return new Optimum(policy, found.bound(), found.prices());
            });
  }

  private static Plan.Solved checked(Plan.Solved plan) {
    for (ConstraintState state : plan.constraints()) {
      if (!state.holds()) {
        throw new PlanningException(
            "The policy failed its check: " + state.constraint().text() + " at " + state.value());
      }
    }
    if (!(plan.gap() <= ColumnGeneration.ACCEPTED_GAP)) {
      throw new PlanningException("The policy failed its check: a gap of " + plan.gap());
    }
    return plan;
  }

  private Plan.Solved solveLoosened() {
    List<Limit> stated = limits(space, constraints);
    List<Mix> closest = closest();
    List<Constraint> loosened = new ArrayList<>();
    for (Limit limit : stated) {
      Constraint constraint = limit.constraint;
      loosened.add(limit.holds(closest) ? constraint : constraint.withBound(limit.value(closest)));
    }
    Optimum optimum =
        optimum(space, limits(space, loosened))
            .orElseGet(() -> new Optimum(closest, 0, new double[stated.size()]));
    return Assessment.of(space, stated, optimum, warnings);
  }

  /** A policy of least breach. Among those, one that leaves true means little to exceed. */
  private List<Mix> closest() {
    List<Limit> limits = limits(space, constraints);
    List<Term> terms = limits.stream().map(limit -> limit.term).toList();
    double[] weights = limits.stream().mapToDouble(Limit::relativeWeight).toArray();
    List<Mix> closest = ColumnGeneration.leastBreach(space.domains, terms, weights);
    List<Term> times =
        limits.stream()
            .filter(limit -> limit.boundsTrueMean() && !limit.holds(closest))
            .map(limit -> Tightening.totalTime(space, limit))
            .toList();
    if (times.isEmpty()) {
      return closest;
    }
    List<Term> reached =
        terms.stream()
            .map(term -> term.at(closest) > 0 ? term.withOrigin(term.quantity().at(closest)) : term)
            .toList();
    return ColumnGeneration.solve(space.domains, times, reached)
        .map(Optimum::policy)
        .orElse(closest);
  }

  /** Uses the real objective where tightening needs it, so that a remedy works when it is tried. */
  private Optional<Witness> anyPolicy(List<Constraint> kept) {
    List<Limit> limits = limits(space, kept);
    boolean tightens = limits.stream().anyMatch(Limit::boundsTrueMean);
    List<Term> losses = tightens ? Utility.of(space).losses() : List.of();
    return Tightening.find(space, losses, limits).map(optimum -> witness(optimum.policy()));
  }

  private Witness witness(List<Mix> policy) {
    return constraint -> new Limit(space, constraint).value(policy);
  }

  static List<Limit> limits(Space space, List<Constraint> constraints) {
    List<Limit> limits = new ArrayList<>();
    constraints.forEach(constraint -> limits.add(new Limit(space, constraint)));
    return limits;
  }
}
