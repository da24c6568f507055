package org.qosbind.internal.lp.knapsack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.qosbind.internal.formula.IncrementalTerms;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.DualBound;

/**
 * Lists bindings by their regret, which is what their candidates cost beyond each task's cheapest
 * at the relaxation's prices. No binding is worth less than the relaxation plus its regret, so once
 * all up to some regret are listed, that much is proven.
 */
final class Branching {
  private static final double WIDENING = 3;
  private static final double CLOSE = 1e-12;

  /** Where the search for a first binding starts, and the least step of any other. */
  private static final double FIRST_REACH = 1.0 / 81;

  /** Deeper than this, the search could not finish one level within any effort. */
  private static final int DEEPEST = 2000;

  /** Values a binding that keeps the limits, and returns the least value so far. */
  interface Judge {
    double offer(int[] binding);
  }

  private final double[][] regrets;
  private final IncrementalTerms limits;
  private final double relaxed;
  private final Judge judge;
  private final StepBudget effort;
  private final int[] binding;
  private final int[][] live;
  private int[] open = {};
  private double reach;
  private double best;

  Branching(double[][] regrets, List<Term> limits, double relaxed, Judge judge, StepBudget effort) {
    this.regrets = regrets;
    this.limits = new IncrementalTerms(limits);
    this.relaxed = relaxed;
    this.judge = judge;
    this.effort = effort;
    binding = new int[regrets.length];
    live = new int[regrets.length][];
  }

  /** Searches below a known value, and returns the bound that it proved. */
  double run(double known) {
    best = known;
    double all = Arrays.stream(regrets).mapToDouble(DualBound::most).sum();
    double proven = relaxed;
    reach = FIRST_REACH * Math.min(all, best - relaxed);
    while (proven < best - CLOSE && prepare() && descend(0, 0)) {
      proven = reach >= all ? best : Math.min(best, relaxed + reach);
      reach = Math.min(WIDENING * reach, Math.min(all, best - relaxed));
    }
    return proven;
  }

  /** Puts the tasks with close runners-up last, where backtracking tries them first. */
  private boolean prepare() {
    List<Integer> undecided = new ArrayList<>();
    for (int task = 0; task < live.length; task++) {
      live[task] = within(regrets[task], reach + CLOSE);
      binding[task] = live[task][0];
      limits.setExtreme(task, live[task], true);
      if (live[task].length > 1) {
        undecided.add(task);
      }
    }
    undecided.sort(Comparator.comparingDouble(task -> -regrets[task][live[task][1]]));
    open = undecided.stream().mapToInt(task -> task).toArray();
    return open.length <= DEEPEST;
  }

  /** Least regret first. Few are within reach, so insertion sorts them. */
  private static int[] within(double[] regrets, double reach) {
    int[] sorted = new int[regrets.length];
    int count = 0;
    for (int j = 0; j < regrets.length; j++) {
      if (regrets[j] <= reach) {
        int at = count++;
        for (; at > 0 && regrets[sorted[at - 1]] > regrets[j]; at--) {
          sorted[at] = sorted[at - 1];
        }
        sorted[at] = j;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** Returns false if the effort ran out. Undecided tasks stand at their best values. */
  private boolean descend(int depth, double regret) {
    if (!effort.spend(1)) {
      return false;
    }
    if (limits.breach() > 0) {
      return true;
    }
    if (depth == open.length) {
      best = judge.offer(binding);
      return true;
    }
    int task = open[depth];
    for (int candidate : live[task]) {
      double total = regret + regrets[task][candidate];
      if (total > reach + CLOSE || relaxed + total >= best - CLOSE) {
        break;
      }
      binding[task] = candidate;
      limits.set(task, candidate);
      if (!descend(depth + 1, total)) {
        return false;
      }
    }
    limits.setExtreme(task, live[task], true);
    return true;
  }
}
