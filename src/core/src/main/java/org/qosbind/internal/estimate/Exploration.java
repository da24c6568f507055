package org.qosbind.internal.estimate;

import static org.qosbind.internal.problem.Attribute.AVAILABILITY;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.qosbind.internal.estimate.Situation.Place;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Task;

/**
 * Plans with a small share for the idle candidates that are worth watching: those that the planner
 * would use if their time and availability were as good as can be hoped. The share is a floor in
 * the program, so it counts against the constraints.
 */
public final class Exploration {
  /** The best hope hides the next, so the search is repeated without those found. */
  private static final int ROUNDS = 3;

  private static final double HOPE_WHEN_MEASURED = 0.7;
  private static final double HOPE_OVER_THE_BEST = 0.9;

  private final Situation situation;
  private final Problem problem;
  private final Function<Problem, Plan.Solved> planner;

  private Exploration(Situation situation, Function<Problem, Plan.Solved> planner) {
    this.situation = situation;
    this.problem = situation.usable();
    this.planner = planner;
  }

  /**
   * The plan for a situation.
   *
   * @param share the most that the idle candidates of one task get together
   * @param planner gives the optimum, or else the least breach
   */
  public static Plan.Solved plan(
      Situation situation, double share, Function<Problem, Plan.Solved> planner) {
    return new Exploration(situation, planner).plan(share);
  }

  private Plan.Solved plan(double share) {
    Plan.Solved plain = planner.apply(problem);
    boolean measurable = problem.goals().uses(RESPONSE_TIME) || problem.goals().uses(AVAILABILITY);
    Set<Place> watched = share > 0 && measurable ? worthWatching(plain, share) : Set.of();
    if (watched.isEmpty()) {
      return plain;
    }
    for (double tried : new double[] {share, share / 4}) {
      Plan.Solved exploring = planner.apply(problem.mapTasks(t -> floors(t, watched, tried)));
      if (exploring.holds() || !plain.holds()) {
        return exploring;
      }
    }
    return plain;
  }

  private Set<Place> worthWatching(Plan.Solved plain, double share) {
    Set<Place> idle = new HashSet<>();
    for (Task task : problem.tasks()) {
      for (Candidate candidate : task.candidates()) {
        if (candidate.maxShare() > 0 && plain.policy().share(task.id(), candidate.id()) == 0) {
          idle.add(Place.of(task, candidate));
        }
      }
    }
    Set<Place> watched = new HashSet<>();
    for (int round = 0, found = -1; round < ROUNDS && found < watched.size(); round++) {
      found = watched.size();
      if (!idle.isEmpty()) {
        Plan.Solved hoped = planner.apply(problem.mapTasks(task -> hopeful(task, idle)));
        idle.stream()
            .filter(place -> hoped.policy().share(place.task(), place.candidate()) > share)
            .forEach(watched::add);
        idle.removeAll(watched);
      }
    }
    return watched;
  }

  private Task hopeful(Task task, Set<Place> idle) {
    Map<Attribute, Double> best = new HashMap<>();
    for (Attribute attribute : new Attribute[] {RESPONSE_TIME, AVAILABILITY}) {
      DoubleStream flaws = task.candidates().stream().mapToDouble(c -> flaw(attribute, c.qos()));
      flaws.filter(Double::isFinite).min().ifPresent(least -> best.put(attribute, least));
    }
    return task.map(c -> idle.contains(Place.of(task, c)) ? hopeful(task, c, best) : c);
  }

  /** A measured candidate may return to what was stated. Another may turn out the best of all. */
  private Candidate hopeful(Task task, Candidate candidate, Map<Attribute, Double> best) {
    Qos stated = situation.measured().get(Place.of(task, candidate));
    Map<String, Double> hopes = new HashMap<>();
    best.forEach(
        (attribute, least) -> {
          double hope = HOPE_OVER_THE_BEST * least;
          if (stated != null && candidate.qos().has(attribute.name())) {
            hope = HOPE_WHEN_MEASURED * flaw(attribute, candidate.qos());
            hope = flaw(attribute, stated) < hope ? flaw(attribute, stated) : hope;
          }
          hopes.put(attribute.name(), attribute.higherIsBetter() ? 1 - hope : hope);
        });
    return candidate.withQos(candidate.qos().with(hopes));
  }

  /** The time, or the failure rate; NaN where it is not known. */
  private static double flaw(Attribute attribute, Qos qos) {
    double value = qos.get(attribute.name());
    return attribute.higherIsBetter() ? 1 - value : value;
  }

  private static Task floors(Task task, Set<Place> watched, double share) {
    long count =
        task.candidates().stream().filter(c -> watched.contains(Place.of(task, c))).count();
    double free = 1 - task.candidates().stream().mapToDouble(Candidate::minShare).sum();
    double each = Math.max(0, Math.min(share, free)) / Math.max(1, count);
    return task.map(
        c ->
            watched.contains(Place.of(task, c))
                ? c.withShares(Math.min(c.maxShare(), Math.max(c.minShare(), each)), c.maxShare())
                : c);
  }
}
