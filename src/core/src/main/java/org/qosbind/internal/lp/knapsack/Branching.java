package org.qosbind.internal.lp.knapsack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.formula.IncrementalTerms;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.DualBound;

/**
 * Lists bindings up to a growing radius of reduced cost, which is what their candidates cost beyond
 * each task's cheapest at the relaxation's prices. A binding costs at least the relaxation plus its
 * reduced cost, so a finished radius proves a lower bound.
 */
final class Branching {
  private static final double WIDENING = 3;
  private static final double CLOSE = 1e-12;

  /** The first radius, as a part of the gap between the relaxation and the best known binding. */
  private static final double FIRST_RADIUS = 1.0 / 81;

  /** With more undecided tasks than this, no budget of steps would finish one radius. */
  private static final int DEEPEST = 2000;

  private final double[][] reducedCosts;
  private final IncrementalTerms limits;
  private final double relaxed;

  /** Takes a binding that keeps the limits, and returns the least cost so far. */
  private final ToDoubleFunction<int[]> keepIfBest;

  private final StepBudget budget;
  private final int[] binding;
  private final int[][] options;
  private int[] open = {};
  private double radius;
  private double best;

  Branching(
      double[][] reducedCosts,
      List<Term> limits,
      double relaxed,
      ToDoubleFunction<int[]> keepIfBest,
      StepBudget budget) {
    this.reducedCosts = reducedCosts;
    this.limits = new IncrementalTerms(limits);
    this.relaxed = relaxed;
    this.keepIfBest = keepIfBest;
    this.budget = budget;
    binding = new int[reducedCosts.length];
    options = new int[reducedCosts.length][];
  }

  /** Searches below a known value, and returns the bound that it proved. */
  double run(double known) {
    best = known;
    double all = Arrays.stream(reducedCosts).mapToDouble(DualBound::most).sum();
    double proven = relaxed;
    radius = FIRST_RADIUS * Math.min(all, best - relaxed);
    while (proven < best - CLOSE && prepare() && descend(0, 0)) {
      proven = radius >= all ? best : Math.min(best, relaxed + radius);
      radius = Math.min(WIDENING * radius, Math.min(all, best - relaxed));
    }
    return proven;
  }

  /** Puts the tasks with close runners-up last, where backtracking tries them first. */
  private boolean prepare() {
    List<Integer> undecided = new ArrayList<>();
    for (int task = 0; task < options.length; task++) {
      options[task] = within(reducedCosts[task], radius + CLOSE);
      binding[task] = options[task][0];
      limits.setExtreme(task, options[task], true);
      if (options[task].length > 1) {
        undecided.add(task);
      }
    }
    undecided.sort(Comparator.comparingDouble(task -> -reducedCosts[task][options[task][1]]));
    open = undecided.stream().mapToInt(task -> task).toArray();
    return open.length <= DEEPEST;
  }

  /** Those within the radius, least reduced cost first. They are few, so insertion sorts them. */
  private static int[] within(double[] reducedCosts, double radius) {
    int[] sorted = new int[reducedCosts.length];
    int count = 0;
    for (int j = 0; j < reducedCosts.length; j++) {
      if (reducedCosts[j] <= radius) {
        int at = count++;
        for (; at > 0 && reducedCosts[sorted[at - 1]] > reducedCosts[j]; at--) {
          sorted[at] = sorted[at - 1];
        }
        sorted[at] = j;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** False if the steps ran out. Undecided tasks count with their best values, as a lower bound. */
  private boolean descend(int depth, double reducedCost) {
    if (!budget.spend(1)) {
      return false;
    }
    if (limits.breach() > 0) {
      return true;
    }
    if (depth == open.length) {
      best = keepIfBest.applyAsDouble(binding);
      return true;
    }
    int task = open[depth];
    for (int candidate : options[task]) {
      double total = reducedCost + reducedCosts[task][candidate];
      if (total > radius + CLOSE || relaxed + total >= best - CLOSE) {
        break;
      }
      binding[task] = candidate;
      limits.set(task, candidate);
      if (!descend(depth + 1, total)) {
        return false;
      }
    }
    limits.setExtreme(task, options[task], true);
    return true;
  }
}
