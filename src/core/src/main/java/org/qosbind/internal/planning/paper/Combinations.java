package org.qosbind.internal.planning.paper;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;

/** Goes through the bindings that some candidates of each task make up. */
final class Combinations {
  private static final int MOST_OF_A_POLICY = 4096;
  private static final int DRAWS = 2000;

  /** Limits the draws times the number of tasks. */
  private static final int PICKS = 120_000;

  private Combinations() {}

  static double count(int[][] options) {
    return Arrays.stream(options).mapToDouble(of -> of.length).reduce(1, (a, b) -> a * b);
  }

  static int[][] support(List<Mix> policy) {
    return policy.stream().map(Mix::candidates).toArray(int[][]::new);
  }

  /** Tries a policy's combinations: all of them, or a Monte Carlo sample if they are too many. */
  static void derive(WorkingBinding working, List<Mix> policy) {
    if (count(support(policy)) <= MOST_OF_A_POLICY) {
      list(working, support(policy));
      return;
    }
    int draws = Math.min(DRAWS, PICKS / policy.size());
    for (int draw = 0; draw < draws && !working.relaxation.isLate(); draw++) {
      working.pick(draw(policy, working.relaxation.random));
      working.keepIfBest();
    }
  }

  static int[] draw(List<Mix> policy, SplittableRandom random) {
    int[] binding = new int[policy.size()];
    for (int task = 0; task < binding.length; task++) {
      double[] shares = policy.get(task).shares();
      int k = 0;
      for (double left = random.nextDouble(); k < shares.length - 1 && left >= shares[k]; k++) {
        left -= shares[k];
      }
      binding[task] = policy.get(task).candidates()[k];
    }
    return binding;
  }

  /** Tries every combination that could be the best, and says whether the time sufficed. */
  static boolean list(WorkingBinding working, int[][] options) {
    for (int task = 0; task < options.length; task++) {
      working.pick(task, options[task][0]);
      working.open(task, options[task]);
    }
    int[] open = IntStream.range(0, options.length).filter(t -> options[t].length > 1).toArray();
    return list(working, options, open, 0);
  }

  private static boolean list(WorkingBinding working, int[][] options, int[] open, int depth) {
    if (!working.isPromising()) {
      return true;
    }
    if (depth == open.length) {
      working.keepIfBest();
      return depth == 0 || !working.relaxation.isLate();
    }
    int task = open[depth];
    for (int candidate : options[task]) {
      if (working.tryPick(task, candidate) && !list(working, options, open, depth + 1)) {
        return false;
      }
    }
    working.open(task, options[task]);
    return true;
  }

  /**
   * Drops the candidates that cannot lead to a better feasible binding, whatever the other tasks
   * take. False if that leaves a task with none.
   */
  static boolean narrow(WorkingBinding working, int[][] options) {
    if (Arrays.stream(options).anyMatch(of -> of.length == 0)) {
      return false;
    }
    for (int task = 0; task < options.length; task++) {
      working.open(task, options[task]);
    }
    for (int task = 0; task < options.length; task++) {
      IntStream.Builder kept = IntStream.builder();
      for (int candidate : options[task]) {
        working.pick(task, candidate);
        if (working.isPromising()) {
          kept.add(candidate);
        }
      }
      options[task] = kept.build().toArray();
      if (options[task].length == 0) {
        return false;
      }
      working.open(task, options[task]);
    }
    return true;
  }
}
