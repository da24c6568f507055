package org.qosbind.internal.planning;

import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.planning.repeats.Reading;
import org.qosbind.internal.policy.ConstraintState;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;

/**
 * Plans with a small share for the idle candidates that are worth watching: those that the planner
 * would use if their time and availability were as good as can be hoped. The share is a floor in
 * the program, so it counts against the constraints.
 */
public final class Exploration {
  /** A plan uses only the most promising idle candidate, so plan again without it for the next. */
  private static final int ROUNDS = 3;

  /** For candidates with unknown values, where exploration is off. */
  private static final double UNKNOWN_SHARE = 0.02;

  private static final double TIE = 1e-9;
  private static final double ROUNDING = 1e-6;
  private static final double OPTIMISM_IF_MEASURED = 0.7;
  private static final double OPTIMISM_IF_UNMEASURED = 0.9;

  private final PlanningInput input;
  private final Problem problem;
  private final Function<Problem, Plan.Solved> planner;

  private Exploration(PlanningInput input, Function<Problem, Plan.Solved> planner) {
    this.input = input;
    this.problem = input.usable();
    this.planner = planner;
  }

  /**
   * The plan, with exploration if the constraints allow it.
   *
   * @param share the most that the idle candidates of one task get together
   * @param planner gives the optimum, or else the least breach
   */
  public static Plan.Solved plan(
      PlanningInput input, double share, Function<Problem, Plan.Solved> planner) {
    return new Exploration(input, planner).plan(share);
  }

  private Plan.Solved plan(double share) {
    Plan.Solved plain = planner.apply(problem);
    Set<Place> watched = share > 0 ? worthWatching(plain, share) : Set.of();
    if (!problem.goals().perInstance()) {
      return explore(plain, watched, share).orElse(plain);
    }
    // The planner gives candidates with unknown values a share only if all of them fit the
    // promises. So those that it left idle get their floors here, as far as they fit.
    Set<Place> untried = idle(plain, this::hasUnknowns);
    Set<Place> wanted = new HashSet<>(watched);
    wanted.addAll(untried);
    if (wanted.isEmpty()) {
      return plain;
    }
    double floor = share > 0 ? share : UNKNOWN_SHARE;
    Hosts hosts = new Hosts(problem, planner);
    wanted.removeIf(place -> !hosts.exists(place));
    Optional<Plan.Solved> all = explore(plain, wanted, floor);
    if (all.isEmpty() && wanted.removeIf(place -> !hosts.sparesPercentages(place))) {
      return explore(plain, wanted, floor).orElse(plain);
    }
    return all.orElse(plain);
  }

  private Optional<Plan.Solved> explore(Plan.Solved plain, Set<Place> watched, double share) {
    if (watched.isEmpty()) {
      return Optional.empty();
    }
    for (double tried : new double[] {share, share / 4}) {
      Plan.Solved exploring = withFloors(plain, watched, tried);
      boolean concedes =
          Reading.concessions(exploring.warnings()) > Reading.concessions(plain.warnings());
      if (!concedes
          && keepsShareLimits(exploring, problem)
          && (exploring.holds() || (!plain.holds() && !harmsAlways(exploring, plain)))) {
        return Optional.of(exploring);
      }
    }
    return Optional.empty();
  }

  /**
   * Where an idle candidate ties with one in use, the solver may give it far more than its floor.
   * The other one would then be idle without being watched, so such a tie goes to the plain plan.
   */
  private Plan.Solved withFloors(Plan.Solved plain, Set<Place> watched, double share) {
    Problem floored = problem.mapTasks(task -> floors(task, watched, share));
    Plan.Solved exploring = planner.apply(floored);
    if (idleOnlyIn(exploring, plain).isEmpty()) {
      return exploring;
    }
    Problem limited = floored.mapTasks(task -> caps(task, watched));
    Plan.Solved capped = planner.apply(limited);
    return capped.holds()
            && keepsShareLimits(capped, limited)
            && capped.utility() >= exploring.utility() - TIE
        ? capped
        : exploring;
  }

  /** The least breach lets them give way to an {@code always}. */
  private static boolean keepsShareLimits(Plan.Solved plan, Problem asked) {
    return !asked.goals().perInstance()
        || asked.tasks().stream()
            .allMatch(
                task ->
                    task.candidates().stream()
                        .allMatch(
                            c -> {
                              double share = plan.policy().share(task.id(), c.id());
                              return share >= c.minShare() - ROUNDING
                                  && share <= c.maxShare() + ROUNDING;
                            }));
  }

  private Set<Place> idleOnlyIn(Plan.Solved plan, Plan.Solved other) {
    Set<Place> idle = idle(plan, candidate -> true);
    idle.removeAll(idle(other, candidate -> true));
    return idle;
  }

  private static Task caps(Task task, Set<Place> watched) {
    return task.map(
        c -> watched.contains(Place.of(task, c)) ? c.withShares(c.minShare(), c.minShare()) : c);
  }

  private static boolean harmsAlways(Plan.Solved exploring, Plan.Solved plain) {
    for (int i = 0; i < plain.constraints().size(); i++) {
      ConstraintState state = exploring.constraints().get(i);
      Constraint constraint = state.constraint();
      double before = constraint.excess(plain.constraints().get(i).value());
      if (Hosts.isAlways(constraint.scope())
          && !state.holds()
          && constraint.excess(state.value()) > before) {
        return true;
      }
    }
    return false;
  }

  private boolean hasUnknowns(Candidate candidate) {
    return Stream.of(RESPONSE_TIME, AVAILABILITY)
        .anyMatch(a -> problem.goals().uses(a) && !candidate.qos().has(a.name()));
  }

  private Set<Place> idle(Plan.Solved plain, Predicate<Candidate> wanted) {
    Set<Place> idle = new HashSet<>();
    for (Task task : problem.tasks()) {
      for (Candidate c : task.candidates()) {
        if (c.maxShare() > 0 && plain.policy().share(task.id(), c.id()) == 0 && wanted.test(c)) {
          idle.add(Place.of(task, c));
        }
      }
    }
    return idle;
  }

  private Set<Place> worthWatching(Plan.Solved plain, double share) {
    boolean measurable = problem.goals().uses(RESPONSE_TIME) || problem.goals().uses(AVAILABILITY);
    // Availability also decides what repeats cost.
    Set<String> tasks =
        problem.tasks().stream()
            .filter(task -> measurable || task.feelsFailures())
            .map(Task::id)
            .collect(Collectors.toSet());
    if (tasks.isEmpty()) {
      return Set.of();
    }
    Set<Place> idle = idle(plain, candidate -> true);
    idle.removeIf(place -> !tasks.contains(place.task()));
    Set<Place> watched = new HashSet<>();
    for (int round = 0, found = -1; round < ROUNDS && found < watched.size(); round++) {
      found = watched.size();
      if (!idle.isEmpty()) {
        Plan.Solved bestCase = planner.apply(problem.mapTasks(task -> optimistic(task, idle)));
        idle.stream()
            .filter(place -> bestCase.policy().share(place.task(), place.candidate()) > share)
            .forEach(watched::add);
        idle.removeAll(watched);
      }
    }
    return watched;
  }

  private Task optimistic(Task task, Set<Place> idle) {
    Map<Attribute, Double> best = new HashMap<>();
    for (Attribute attribute : new Attribute[] {RESPONSE_TIME, AVAILABILITY}) {
      DoubleStream all = task.candidates().stream().mapToDouble(c -> badness(attribute, c.qos()));
      all.filter(Double::isFinite).min().ifPresent(least -> best.put(attribute, least));
    }
    return task.map(c -> idle.contains(Place.of(task, c)) ? optimistic(task, c, best) : c);
  }

  /**
   * The best case for an idle candidate. A measured one may improve by 30%, or to its stated value
   * if that is better. An unmeasured one may beat its task's best by 10%.
   */
  private Candidate optimistic(Task task, Candidate candidate, Map<Attribute, Double> best) {
    Qos stated = input.measured().get(Place.of(task, candidate));
    Map<String, Double> values = new HashMap<>();
    best.forEach(
        (attribute, least) -> {
          double assumed = OPTIMISM_IF_UNMEASURED * least;
          if (stated != null && candidate.qos().has(attribute.name())) {
            assumed = OPTIMISM_IF_MEASURED * badness(attribute, candidate.qos());
            assumed = badness(attribute, stated) < assumed ? badness(attribute, stated) : assumed;
          }
          values.put(attribute.name(), attribute.higherIsBetter() ? 1 - assumed : assumed);
        });
    return candidate.withQos(candidate.qos().with(values));
  }

  /** The time, or the failure rate; NaN where it is not known. */
  private static double badness(Attribute attribute, Qos qos) {
    double value = qos.get(attribute.name());
    return attribute.higherIsBetter() ? 1 - value : value;
  }

  private static Task floors(Task task, Set<Place> watched, double share) {
    long count =
        task.candidates().stream().filter(c -> watched.contains(Place.of(task, c))).count();
    double free = 1 - task.candidates().stream().mapToDouble(Candidate::minShare).sum();
    double each = Math.max(0, Math.min(share, free)) / Math.max(1, count);
    return task.map(c -> watched.contains(Place.of(task, c)) ? c.withFloor(each) : c);
  }
}
