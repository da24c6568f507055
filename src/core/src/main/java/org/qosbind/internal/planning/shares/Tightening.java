package org.qosbind.internal.planning.shares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Formula;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.ColumnCache;
import org.qosbind.internal.lp.ColumnGeneration;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.constraints.CompiledProblem;
import org.qosbind.internal.planning.constraints.LinearConstraint;
import org.qosbind.internal.problem.Task;

/**
 * Solves the linear program so that {@code mean} constraints hold for the true mean. Across
 * parallel branches that exceeds the linear aggregate, so the linear bound comes down until it
 * holds.
 */
final class Tightening {
  /**
   * The part of the distance between the two means that is kept as room: selectors are close to
   * independent, not exactly so.
   */
  private static final double ROOM = 0.03;

  private static final int MOST_STEPS = 16;

  /** A smaller gain in utility is within the precision of the search for a bound. */
  private static final double WORTHWHILE = 1e-3;

  /** The most candidates times parts for a slope, which takes one true mean for each candidate. */
  private static final int MOST_SLOPE_WORK = 20_000;

  private final CompiledProblem compiled;
  private final List<Term> losses;
  private List<Term> terms;

  private final int steps;

  private Tightening(
      CompiledProblem compiled, List<Term> losses, List<LinearConstraint> limits, int steps) {
    this.steps = steps;
    this.compiled = compiled;
    this.losses = losses;
    terms = compiled.terms(limits);
  }

  /** The optimum; its first prices are those of the limits. */
  static Optional<Optimum> solve(
      CompiledProblem compiled, List<Term> losses, List<LinearConstraint> limits) {
    return new Tightening(compiled, losses, limits, MOST_STEPS).keepAll(limits);
  }

  /** Some policy within the limits, without the search for the loosest bound that works. */
  static Optional<Optimum> find(
      CompiledProblem compiled, List<Term> losses, List<LinearConstraint> limits) {
    return new Tightening(compiled, losses, limits, 0).keepAll(limits);
  }

  private Optional<Optimum> keepAll(List<LinearConstraint> limits) {
    Optional<Optimum> optimum = optimum(losses);
    // Tightening for one constraint can break another that held, so each gets further turns.
    for (int turn = 0; optimum.isPresent() && turn <= 4 * limits.size(); turn++) {
      Optimum last = optimum.get();
      int broken = 0;
      while (broken < limits.size() && keeps(limits.get(broken), last)) {
        broken++;
      }
      if (broken == limits.size()) {
        return optimum;
      }
      optimum = repair(limits.get(broken), broken, last);
    }
    return Optional.empty();
  }

  private static boolean keeps(LinearConstraint limit, Optimum optimum) {
    return !limit.boundsTrueMean() || limit.holds(optimum.policy());
  }

  /**
   * The time of all calls added up. Lowering it also speeds up branches that are not the longest.
   */
  static Term totalTime(CompiledProblem compiled, LinearConstraint limit) {
    Map<String, Double> visits = compiled.problem.composition().of(limit.constraint).visits();
    List<Task> tasks = compiled.problem.tasks();
    double[] weights = tasks.stream().mapToDouble(t -> visits.getOrDefault(t.id(), 0.0)).toArray();
    Quantity total = new Quantity(Formula.weighted(weights), limit.term.quantity().values());
    return new Term(total, limit.term.factor(), 0);
  }

  private Optional<Optimum> repair(LinearConstraint limit, int index, Optimum broken) {
    if (!limit.holds(fastest(limit))) {
      return Optional.empty();
    }
    List<Term> before = new ArrayList<>(terms);
    Optional<Optimum> repaired = tighten(limit, index, broken);
    if (repaired.isEmpty()) {
      // The longest branch cannot get shorter, so speed up the others, which sometimes outlast it.
      repaired = tightenAdded(limit, index, totalTime(compiled, limit), broken);
    }
    if (repaired.isPresent() && steps == 0) {
      return repaired;
    }
    List<Term> tightened = terms;
    terms = before;
    Optional<Optimum> descended = descend(limit, index, broken);
    if (loss(descended) < loss(repaired) - WORTHWHILE) {
      return descended;
    }
    terms = tightened;
    return repaired;
  }

  private double loss(Optional<Optimum> optimum) {
    return optimum
        .map(found -> losses.stream().mapToDouble(loss -> loss.at(found.policy())).sum())
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * Follows the slope of the true mean. Unlike any bound on mean times, that tells a steady
   * candidate from a mix of a fast and a slow one that is as quick on average.
   */
  private Optional<Optimum> descend(LinearConstraint limit, int index, Optimum broken) {
    long candidates = compiled.domains.stream().mapToLong(Domain::size).sum();
    if (candidates * compiled.problem.composition().nodes().size() > MOST_SLOPE_WORK) {
      return Optional.empty();
    }
    for (List<Mix> start : List.of(fastest(limit), broken.policy())) {
      List<Mix> policy = start;
      double before = Double.POSITIVE_INFINITY;
      for (int step = 0; step < MOST_STEPS; step++) {
        Term slope = slope(limit, policy);
        Optional<Optimum> lowest = optimum(List.of(slope));
        if (lowest.isEmpty()) {
          break;
        }
        policy = lowest.get().policy();
        Optional<Optimum> repaired =
            limit.holds(policy) ? tightenAdded(limit, index, slope, broken) : Optional.empty();
        if (repaired.isPresent()) {
          return repaired;
        }
        double mean = limit.value(policy);
        if (before - mean <= Math.abs(limit.constraint.excess(mean)) / 4) {
          break;
        }
        before = mean;
      }
    }
    return Optional.empty();
  }

  private List<Mix> fastest(LinearConstraint limit) {
    double[][] times = limit.term.quantity().values();
    return IntStream.range(0, times.length)
        .mapToObj(task -> compiled.domains.get(task).cheapest(times[task]))
        .toList();
  }

  /** For each candidate, the change of the true mean if its task alone switched to it. */
  private Term slope(LinearConstraint limit, List<Mix> policy) {
    double mean = limit.value(policy);
    double[][] changes = new double[policy.size()][];
    for (int task = 0; task < changes.length; task++) {
      List<Mix> switched = new ArrayList<>(policy);
      changes[task] = new double[compiled.domains.get(task).size()];
      for (int j = 0; j < changes[task].length; j++) {
        switched.set(task, Mix.only(j));
        boolean same = Arrays.equals(policy.get(task).candidates(), new int[] {j});
        changes[task][j] = same ? 0 : limit.value(switched) - mean;
      }
    }
    return new Term(Quantity.sum(changes), limit.term.factor(), 0);
  }

  /** Adds a limit and tightens it, or drops it if that fails. Its price goes to the constraint. */
  private Optional<Optimum> tightenAdded(
      LinearConstraint limit, int index, Term added, Optimum broken) {
    terms.add(added.tightAt(broken.policy()));
    Optional<Optimum> repaired = tighten(limit, terms.size() - 1, broken);
    if (repaired.isEmpty()) {
      terms.remove(terms.size() - 1);
    } else {
      repaired.get().prices()[index] += repaired.get().prices()[terms.size() - 1];
    }
    return repaired;
  }

  /** Lowers one term's bound as little as it takes, or leaves it as it was if nothing does. */
  private Optional<Optimum> tighten(LinearConstraint limit, int index, Optimum broken) {
    Term term = terms.get(index);
    Optional<Optimum> best = optimum(List.of(term));
    if (best.isEmpty()) {
      return best;
    }
    double low = term.quantity().at(best.get().policy());
    terms.set(index, term.withOrigin(low));
    best = optimum(losses).filter(lowest -> limit.holds(lowest.policy()));
    if (best.isEmpty()) {
      terms.set(index, term);
      return best;
    }
    double high = term.quantity().at(broken.policy());
    double under = excess(limit, best.get());
    double over = excess(limit, broken);
    double precision = 1e-4 * Math.abs(limit.constraint.bound());
    for (int step = 0; step < steps && under < -precision; step++) {
      // False position, kept away from the ends so that both of them move.
      double part = Math.min(0.9, Math.max(0.1, (under + precision / 2) / (under - over)));
      double middle = low + part * (high - low);
      terms.set(index, term.withOrigin(middle));
      Optional<Optimum> tried = optimum(losses);
      double excess = tried.map(found -> excess(limit, found)).orElse(over);
      if (excess <= 0) {
        best = tried;
        low = middle;
        under = excess;
      } else {
        high = middle;
        over = excess;
      }
    }
    terms.set(index, term.withOrigin(low));
    return best;
  }

  private static double excess(LinearConstraint limit, Optimum optimum) {
    double mean = limit.value(optimum.policy());
    double linear = limit.term.quantity().at(optimum.policy());
    return limit.constraint.excess(mean + ROOM * (mean - linear));
  }

  private Optional<Optimum> optimum(List<Term> lowered) {
    return ColumnGeneration.solve(
        compiled.domains,
        lowered,
        terms,
        lowered.equals(losses) ? compiled.columns : new ColumnCache());
  }
}
