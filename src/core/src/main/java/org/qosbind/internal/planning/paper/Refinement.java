package org.qosbind.internal.planning.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.Optimum;

/**
 * Solves the relaxed problem again and again, a little stricter each time, until shares that are
 * picked independently keep the promises to single instances.
 */
public final class Refinement {
  private static final int MOST_ROUNDS = 120;
  private static final int HALVINGS = 5;

  /** The least tightening, on the scale of a term. */
  private static final double LEAST_STEP = 5e-4;

  /** The part of a cut's score that a round removes. It doubles while no candidate drops out. */
  private static final double FIRST_CUT = 0.25;

  /**
   * A policy, and the limits under which it is the best: first the constraints, then added ones.
   */
  private record Round(List<Term> limits, Optimum optimum) {
    List<Mix> policy() {
      return optimum.policy();
    }
  }

  private final Relaxation relaxation;

  public Refinement(Relaxation relaxation) {
    this.relaxation = relaxation;
  }

  public Optional<Optimum> refine(Method method, Optimum relaxed) {
    Round first = new Round(relaxation.implied(), relaxed);
    Optional<Round> last =
        method == Method.PENALISE
            ? penalise(first, true)
            : tighten(first, method == Method.COMBINED);
    return last.map(Round::optimum);
  }

  private Optional<Round> solve(List<Term> limits) {
    return isOver() ? Optional.empty() : relaxation.solve(limits).map(o -> new Round(limits, o));
  }

  private int[] broken(Round round) {
    return IntStream.range(0, relaxation.terms.size())
        .filter(c -> !relaxation.holds(c, round.policy()))
        .toArray();
  }

  private Optional<Round> tighten(Round first, boolean combined) {
    Round before = first;
    Round round = first;
    Optional<Round> penalised = Optional.empty();
    int attempts = combined ? 3 : 0;
    double pace = 0.5;
    for (int[] broken = broken(round); broken.length > 0; broken = broken(round)) {
      if (attempts > 0 && hasFeasibleCombination(round)) {
        penalised = penalise(round, false);
        attempts = penalised.isPresent() ? 0 : attempts - 1;
      }
      if (penalised.isPresent() && loss(penalised.get()) <= loss(round)) {
        return penalised;
      }
      Optional<Round> next = step(round, broken, pace);
      if (next.isEmpty()) {
        return penalised;
      }
      before = round;
      round = next.get();
      pace = Math.min(2, 1.1 * pace);
    }
    Round eased = round.equals(first) ? round : ease(before.limits(), round);
    return penalised.filter(other -> loss(other) < loss(eased)).or(() -> Optional.of(eased));
  }

  /** One tightening. If that is infeasible, tries the tightest feasible bounds, then half steps. */
  private Optional<Round> step(Round round, int[] broken, double pace) {
    Optional<Round> next = solve(tightened(round, round.limits(), broken, pace));
    if (next.isEmpty()) {
      next = tightest(round, broken).filter(last -> relaxation.holds(last.policy()));
    }
    for (int halving = 1; next.isEmpty() && halving < HALVINGS; halving++) {
      next = solve(tightened(round, round.limits(), broken, pace / (1 << halving)));
    }
    return next;
  }

  private Optional<Round> tightest(Round round, int[] broken) {
    List<Term> lowered = Arrays.stream(broken).mapToObj(round.limits()::get).toList();
    Optional<Optimum> lowest =
        isOver() ? Optional.empty() : relaxation.solve(lowered, round.limits());
    if (lowest.isEmpty()) {
      return Optional.empty();
    }
    List<Term> limits = new ArrayList<>(round.limits());
    for (int c : broken) {
      limits.set(c, limits.get(c).tightAt(lowest.get().policy()));
    }
    return solve(limits);
  }

  private boolean isOver() {
    return relaxation.rounds() >= MOST_ROUNDS || relaxation.isLate();
  }

  private double loss(Round round) {
    return relaxation.loss(round.policy());
  }

  /** Sets each broken constraint's bound to the policy's value minus a part of its excess. */
  private List<Term> tightened(Round round, List<Term> limits, int[] broken, double part) {
    List<Term> tightened = new ArrayList<>(limits);
    for (int c : broken) {
      Term term = limits.get(c);
      double excess = relaxation.excess(c, round.policy());

      double step = part * (relaxation.isPerInstance(c) ? 1 : 2) * Math.max(excess, 2 * LEAST_STEP);
      tightened.set(c, term.withOrigin(term.quantity().at(round.policy()) - step / term.factor()));
    }
    return tightened;
  }

  /** Takes back as much of the last step as the promises allow, by bisection. */
  private Round ease(List<Term> loose, Round kept) {
    for (int halving = 0; halving < HALVINGS; halving++) {
      List<Term> middle = new ArrayList<>();
      for (int c = 0; c < loose.size(); c++) {
        Term term = loose.get(c);
        middle.add(term.withOrigin((term.origin() + kept.limits().get(c).origin()) / 2));
      }
      Optional<Round> tried = solve(middle).filter(round -> relaxation.holds(round.policy()));
      kept = tried.orElse(kept);
      loose = tried.isPresent() ? loose : middle;
    }
    return kept;
  }

  private boolean hasFeasibleCombination(Round round) {
    if (!relaxation.compiled.domains.stream().allMatch(Domain::isFree)) {
      // Under share limits, a policy can keep its promises although no combination is allowed.
      return true;
    }
    WorkingBinding working = new WorkingBinding(relaxation);
    Combinations.derive(working, round.policy());
    return working.best().isPresent();
  }

  /**
   * Adds one of the {@link ViolationCuts} for each broken promise in each round. Candidates without
   * a share stay out, so that breaches do not just move to them; with {@code widen}, they come back
   * where nothing else helps.
   */
  private Optional<Round> penalise(Round first, boolean widen) {
    Round round = first;
    double cut = FIRST_CUT;
    for (int[] broken = broken(round); broken.length > 0; broken = broken(round)) {
      List<Term> limits = round.limits();
      for (int c : broken) {
        if (relaxation.isPerInstance(c)) {
          limits = with(limits, ViolationCuts.limit(relaxation, c, round.policy(), cut));
        } else {
          limits = tightened(round, limits, new int[] {c}, 0.6);
        }
      }
      List<Term> open = limits;
      List<Mix> policy = round.policy();
      Optional<Round> next =
          solve(with(open, ViolationCuts.unused(relaxation.compiled, policy)))
              .or(() -> widen ? solve(open) : Optional.empty());
      if (next.isEmpty()) {
        return next;
      }
      if (!Arrays.stream(broken).allMatch(relaxation::implies)
          && relaxation.holds(next.get().policy())) {
        // A percentage allows some breaches, so the last cut may have been deeper than needed.
        List<Term> loose = new ArrayList<>(next.get().limits());
        for (int k = round.limits().size(); k < open.size(); k++) {
          loose.set(k, open.get(k).tightAt(policy));
        }
        return Optional.of(ease(loose, next.get()));
      }
      cut = used(next.get()) < used(round) ? FIRST_CUT : Math.min(1, 2 * cut);
      round = new Round(open, next.get().optimum());
    }
    return Optional.of(round);
  }

  private static int used(Round round) {
    return round.policy().stream().mapToInt(mix -> mix.candidates().length).sum();
  }

  private static List<Term> with(List<Term> limits, Term added) {
    return Stream.concat(limits.stream(), Stream.of(added)).toList();
  }
}
