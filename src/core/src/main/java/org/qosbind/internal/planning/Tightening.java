package org.qosbind.internal.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.planning.lp.ColumnGeneration;
import org.qosbind.internal.planning.lp.Formula;
import org.qosbind.internal.planning.lp.Optimum;
import org.qosbind.internal.planning.lp.Quantity;
import org.qosbind.internal.planning.lp.Term;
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

  private final Space space;
  private final List<Term> losses;
  private final List<Term> terms = new ArrayList<>();

  private final int steps;

  private Tightening(Space space, List<Term> losses, List<Limit> limits, int steps) {
    this.steps = steps;
    this.space = space;
    this.losses = losses;
    limits.forEach(limit -> terms.add(limit.term));
  }

  /** The optimum; its first prices are those of the limits. */
  static Optional<Optimum> solve(Space space, List<Term> losses, List<Limit> limits) {
    return new Tightening(space, losses, limits, MOST_STEPS).keepAll(limits);
  }

  /** Some policy within the limits, without the search for the loosest bound that works. */
  static Optional<Optimum> find(Space space, List<Term> losses, List<Limit> limits) {
    return new Tightening(space, losses, limits, 0).keepAll(limits);
  }

  private Optional<Optimum> keepAll(List<Limit> limits) {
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

  private static boolean keeps(Limit limit, Optimum optimum) {
    return !limit.boundsTrueMean() || limit.holds(optimum.policy());
  }

  /**
   * The time of all calls added up. Lowering it also speeds up branches that are not the longest.
   */
  static Term totalTime(Space space, Limit limit) {
    Map<String, Double> visits = space.problem.composition().visits();
    List<Task> tasks = space.problem.tasks();
    double[] weights = tasks.stream().mapToDouble(t -> visits.getOrDefault(t.id(), 0.0)).toArray();
    Quantity total = new Quantity(Formula.weighted(weights), limit.term.quantity().values());
    return new Term(total, limit.term.factor(), 0);
  }

  private Optional<Optimum> repair(Limit limit, int index, Optimum broken) {
    Optional<Optimum> repaired = tighten(limit, index, broken);
    if (repaired.isPresent()) {
      return repaired;
    }
    // The longest branch is as short as it gets, and the spread of the others is to blame.
    Term total = totalTime(space, limit);
    terms.add(total.withOrigin(total.quantity().at(broken.policy())));
    return tighten(limit, terms.size() - 1, broken);
  }

  /** Lowers one term's bound as little as it takes, or leaves it as it was if nothing does. */
  private Optional<Optimum> tighten(Limit limit, int index, Optimum broken) {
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

  private static double excess(Limit limit, Optimum optimum) {
    double mean = limit.value(optimum.policy());
    double linear = limit.term.quantity().at(optimum.policy());
    return limit.constraint.excess(mean + ROOM * (mean - linear));
  }

  private Optional<Optimum> optimum(List<Term> lowered) {
    return ColumnGeneration.solve(space.domains, lowered, terms);
  }
}
