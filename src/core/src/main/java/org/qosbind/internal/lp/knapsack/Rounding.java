package org.qosbind.internal.lp.knapsack;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.IncrementalTerms;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Term;

/** Turns the optimum of a relaxation into one good binding, by single moves. */
final class Rounding {
  private static final int PASSES = 3;

  private final double[][] costs;
  private final IncrementalTerms limits;
  private final IncrementalTerms losses;
  private final int[] binding;

  Rounding(double[][] costs, List<Term> limits, List<Term> losses) {
    this.costs = costs;
    this.limits = new IncrementalTerms(limits);
    this.losses = new IncrementalTerms(losses);
    binding = new int[costs.length];
  }

  /** Takes from each mix the candidate of least breach, then lowers what breach is left. */
  int[] round(List<Mix> relaxed) {
    for (int task = 0; task < binding.length; task++) {
      limits.set(task, relaxed.get(task));
      losses.set(task, relaxed.get(task));
    }
    for (int task = 0; task < binding.length; task++) {
      choose(task, relaxed.get(task).candidates());
    }
    double breach = limits.breach();
    for (double before = Double.POSITIVE_INFINITY; breach > 0 && breach < before; ) {
      before = breach;
      for (int task = 0; task < binding.length && breach > 0; task++) {
        choose(task, IntStream.range(0, costs[task].length).toArray());
        breach = limits.breach();
      }
    }
    return binding;
  }

  boolean holds() {
    return limits.breach() == 0;
  }

  /** Lowers the cost within the limits. Only reduced costs below {@code gap} can pay off. */
  void improve(double[][] reducedCosts, double gap) {
    boolean moved = true;
    for (int pass = 0; pass < PASSES && moved; pass++) {
      moved = false;
      for (int task = 0; task < binding.length; task++) {
        int now = binding[task];
        int[] near = new int[costs[task].length];
        int count = 0;
        for (int j = 0; j < near.length; j++) {
          if (j == now
              || (reducedCosts[task][j] < gap
                  && (costs[task][j] < costs[task][now] || losses.size() > 0))) {
            near[count++] = j;
          }
        }
        if (count > 1) {
          choose(task, Arrays.copyOf(near, count));
          moved |= binding[task] != now;
        }
      }
    }
  }

  private void choose(int task, int[] candidates) {
    int best = candidates[0];
    double leastBreach = Double.POSITIVE_INFINITY;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int i = 0; i < candidates.length && candidates.length > 1; i++) {
      limits.set(task, candidates[i]);
      losses.set(task, candidates[i]);
      double breach = limits.breach();
      double cost = costs[task][candidates[i]] + losses.sum();
      if (breach < leastBreach || (breach == leastBreach && cost < leastCost)) {
        best = candidates[i];
        leastBreach = breach;
        leastCost = cost;
      }
    }
    binding[task] = best;
    limits.set(task, best);
    losses.set(task, best);
  }
}
