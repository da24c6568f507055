package org.qosbind.internal.planning.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.lp.Optimum;
import org.qosbind.internal.planning.constraints.LinearConstraint;

/**
 * Local search among static bindings, from a relaxed policy. It lowers the loss plus a penalty on
 * each breach by changing one or two tasks at a time. A penalty grows while its constraint is
 * broken and shrinks while all hold, so the search may start outside the constraints and keeps
 * crossing their edge, where the optimum lies.
 */
final class Repair {
  /** Pairs are drawn from this many moves of least reduced cost, and as many of least penalty. */
  private static final int SHORTLIST = 150;

  /** Limits the rounds times the number of possible moves. */
  private static final int WORK = 200_000;

  private static final int FEWEST_ROUNDS = 12;
  private static final int MOST_ROUNDS = 40;

  /** How many times as long the search lasts while it has found nothing. */
  private static final int PATIENCE = 4;

  private record Move(int task, int candidate) {}

  private final WorkingBinding working;
  private final Relaxation relaxation;
  private final int[][] options;
  private final List<Move> moves = new ArrayList<>();
  private final double[] penalties;

  /** By how much each constraint exceeded its linear form, at the last binding checked. */
  private final double[] offsets;

  Repair(WorkingBinding working, int[][] options) {
    this.working = working;
    this.options = options;
    relaxation = working.relaxation;
    penalties = new double[relaxation.terms.size()];
    offsets = new double[penalties.length];
    for (int task = 0; task < options.length; task++) {
      for (int candidate : options[task]) {
        moves.add(new Move(task, candidate));
      }
    }
  }

  void run(Optimum relaxed) {
    double[] costs = reducedCosts(relaxed);
    List<Move> cheap = least(costs);
    int[] start = new int[options.length];
    for (int m = 0; m < costs.length; m++) {
      if (costs[m] == 0) {
        start[moves.get(m).task()] = moves.get(m).candidate();
      }
    }
    working.pick(start);
    working.best().ifPresent(this::adopt);
    Arrays.setAll(penalties, c -> 0.2 + 2 * relaxed.prices()[c]);
    int rounds = Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, WORK / Math.max(1, moves.size())));
    for (int round = 0; round < (working.best().isPresent() ? 1 : PATIENCE) * rounds; round++) {
      if (relaxation.isLate() || working.bestLoss() <= relaxed.bound() + WorkingBinding.GAIN) {
        return;
      }
      calibrate();
      List<Move> shortlist = shortlist(cheap);
      boolean moved = true;
      while (moved && !relaxation.isLate()) {
        moved = new Step(shortlist).take();
      }
      working.keepIfBest();
      calibrate();
      if (!raisePenalties() || round % 5 == 4) {
        perturb(relaxed.policy(), cheap);
      }
    }
  }

  /** What each move adds to the Lagrangian at the relaxed policy, beyond its task's best move. */
  private double[] reducedCosts(Optimum relaxed) {
    for (int task = 0; task < options.length; task++) {
      working.blend(task, relaxed.policy().get(task));
    }
    double[] costs = new double[moves.size()];
    for (int task = 0, m = 0; task < options.length; task++) {
      int first = m;
      for (int candidate : options[task]) {
        working.pick(task, candidate);
        costs[m] = working.loss();
        for (int c = 0; c < penalties.length; c++) {
          costs[m] += relaxed.prices()[c] * working.excess(c);
        }
        m++;
      }
      working.blend(task, relaxed.policy().get(task));
      double least = Arrays.stream(costs, first, m).min().orElseThrow();
      for (int k = first; k < m; k++) {
        costs[k] -= least;
      }
    }
    return costs;
  }

  /** The moves of least score, with one more for each task: its current candidate is a move too. */
  private List<Move> least(double[] scores) {
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(m -> scores[m]))
        .limit(SHORTLIST + (long) options.length)
        .map(moves::get)
        .toList();
  }

  private List<Move> shortlist(List<Move> cheap) {
    if (cheap.size() == moves.size()) {
      return cheap;
    }
    double[] scores = new double[moves.size()];
    for (int task = 0, m = 0; task < options.length; task++) {
      int current = working.choice[task];
      for (int candidate : options[task]) {
        working.pick(task, candidate);
        scores[m++] = score(state());
      }
      working.pick(task, current);
    }
    return Stream.concat(cheap.stream(), least(scores).stream()).distinct().toList();
  }

  private void calibrate() {
    for (int c = 0; c < offsets.length; c++) {
      if (!relaxation.isLinear(c)) {
        offsets[c] = relaxation.excess(c, Mix.of(working.choice)) - working.excess(c);
      }
    }
  }

  /** Raises the penalties of the broken constraints. If there is none, it lowers all. */
  private boolean raisePenalties() {
    double[] state = state();
    boolean broken = !keeps(state);
    for (int c = 0; c < penalties.length; c++) {
      double factor = state[c + 1] > LinearConstraint.TOLERANCE ? 2.5 : broken ? 1 : 0.6;
      penalties[c] = Math.min(1e6, Math.max(0.01, factor * penalties[c]));
    }
    return broken;
  }

  /** Escapes a local optimum by random moves, one time in four from a new draw of the policy. */
  private void perturb(List<Mix> policy, List<Move> cheap) {
    SplittableRandom random = relaxation.random;
    if (random.nextInt(4) == 0) {
      adopt(Combinations.draw(policy, random));
    }
    for (int k = 0; k < 4 && !cheap.isEmpty(); k++) {
      apply(cheap.get(random.nextInt(cheap.size())));
    }
  }

  /** Takes over a binding, as far as its candidates are options. */
  private void adopt(int[] binding) {
    for (int task = 0; task < binding.length; task++) {
      if (Arrays.binarySearch(options[task], binding[task]) >= 0) {
        working.pick(task, binding[task]);
      }
    }
  }

  /** Makes a move and returns the one that undoes it. */
  private Move apply(Move move) {
    Move back = new Move(move.task(), working.choice[move.task()]);
    working.pick(move.task(), move.candidate());
    return back;
  }

  /** The loss, then the excess of each constraint. */
  private double[] state() {
    double[] state = new double[penalties.length + 1];
    state[0] = working.loss();
    for (int c = 0; c < penalties.length; c++) {
      state[c + 1] = working.excess(c) + offsets[c];
    }
    return state;
  }

  private double[] after(Move move) {
    Move back = apply(move);
    double[] state = state();
    apply(back);
    return state;
  }

  private double score(double[] state) {
    double score = state[0];
    for (int c = 0; c < penalties.length; c++) {
      score += state[c + 1] > 0 ? penalties[c] * state[c + 1] : 0;
    }
    return score;
  }

  private static boolean keeps(double[] state) {
    for (int c = 1; c < state.length; c++) {
      if (state[c] > LinearConstraint.TOLERANCE) {
        return false;
      }
    }
    return true;
  }

  /** One look at the neighbours: for the one of least score, and for the best feasible one. */
  private final class Step {
    private final List<Move> shortlist;
    private final double[] here = state();
    private double lowest = score(here) - 1e-9 * (1 + score(here));
    private List<Move> next = List.of();
    private double feasibleLoss = working.bestLoss() - WorkingBinding.GAIN;
    private List<Move> feasible = List.of();

    Step(List<Move> shortlist) {
      this.shortlist =
          shortlist.stream().filter(m -> working.choice[m.task()] != m.candidate()).toList();
    }

    boolean take() {
      double[][] singles = new double[shortlist.size()][];
      for (int a = 0; a < singles.length; a++) {
        singles[a] = after(shortlist.get(a));
        note(singles[a], List.of(shortlist.get(a)));
      }
      if (next.isEmpty()) {
        pairs(singles);
      }
      if (!feasible.isEmpty()) {
        List<Move> back = feasible.stream().map(Repair.this::apply).toList();
        working.keepIfBest();
        back.forEach(Repair.this::apply);
      }
      next.forEach(Repair.this::apply);
      return !next.isEmpty();
    }

    /**
     * Estimates a pair by the sum of its moves, exact outside maxima, and evaluates the good ones.
     */
    private void pairs(double[][] singles) {
      double[] sum = new double[here.length];
      for (int a = 0; a < singles.length; a++) {
        for (int b = 0; b < a; b++) {
          if (singles[a][0] + singles[b][0] - here[0] >= Math.max(lowest, feasibleLoss)) {
            continue;
          }
          for (int k = 0; k < sum.length; k++) {
            sum[k] = singles[a][k] + singles[b][k] - here[k];
          }
          if ((score(sum) < lowest || (sum[0] < feasibleLoss && keeps(sum)))
              && shortlist.get(a).task() != shortlist.get(b).task()) {
            Move back = apply(shortlist.get(a));
            note(after(shortlist.get(b)), List.of(shortlist.get(a), shortlist.get(b)));
            apply(back);
          }
        }
      }
    }

    private void note(double[] state, List<Move> made) {
      if (score(state) < lowest) {
        lowest = score(state);
        next = made;
      }
      if (state[0] < feasibleLoss && keeps(state)) {
        feasibleLoss = state[0];
        feasible = made;
      }
    }
  }
}
