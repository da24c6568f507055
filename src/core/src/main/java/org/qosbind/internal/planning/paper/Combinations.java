package org.qosbind.internal.planning.paper;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;

/** Goes through the bindings that some candidates of each task make up. */
public final class Combinations {
  private static final int MOST_OF_A_POLICY = 4096;
  private static final int DRAWS = 2000;

  /** In draws times tasks. */
  private static final int PICKS = 120_000;

  private Combinations() {}

  static double count(int[][] options) {
    return Arrays.stream(options).mapToDouble(of -> of.length).reduce(1, (a, b) -> a * b);
  }

  static int[][] support(List<Mix> policy) {
    return policy.stream().map(Mix::candidates).toArray(int[][]::new);
  }

  /** Offers a policy's combinations: all of them, or a Monte Carlo sample if they are too many. */
  static void derive(WorkingBinding trial, List<Mix> policy) {
    if (count(support(policy)) <= MOST_OF_A_POLICY) {
      list(trial, support(policy));
      return;
    }
    int draws = Math.min(DRAWS, PICKS / policy.size());
    for (int draw = 0; draw < draws && !trial.relaxation.isLate(); draw++) {
      trial.pick(draw(policy, trial.relaxation.random));
      trial.offer();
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

  /** Offers every combination that could be the best, and says whether the time sufficed. */
  public static boolean list(WorkingBinding trial, int[][] options) {
    for (int task = 0; task < options.length; task++) {
      trial.pick(task, options[task][0]);
      trial.open(task, options[task]);
    }
    int[] open = IntStream.range(0, options.length).filter(t -> options[t].length > 1).toArray();
    return list(trial, options, open, 0);
  }

  private static boolean list(WorkingBinding trial, int[][] options, int[] open, int depth) {
    if (!trial.isPromising()) {
      return true;
    }
    if (depth == open.length) {
      trial.offer();
      return depth == 0 || !trial.relaxation.isLate();
    }
    int task = open[depth];
    for (int candidate : options[task]) {
      trial.pick(task, candidate);
      if (!list(trial, options, open, depth + 1)) {
        return false;
      }
    }
    trial.open(task, options[task]);
    return true;
  }

  /**
   * Drops the candidates that cannot lead to a better feasible binding, whatever the other tasks
   * take. False if that leaves a task with none.
   */
  static boolean narrow(WorkingBinding trial, int[][] options) {
    if (Arrays.stream(options).anyMatch(of -> of.length == 0)) {
      return false;
    }
    for (int task = 0; task < options.length; task++) {
      trial.open(task, options[task]);
    }
    for (int task = 0; task < options.length; task++) {
      IntStream.Builder kept = IntStream.builder();
      for (int candidate : options[task]) {
        trial.pick(task, candidate);
        if (trial.isPromising()) {
          kept.add(candidate);
        }
      }
      options[task] = kept.build().toArray();
      if (options[task].length == 0) {
        return false;
      }
      trial.open(task, options[task]);
    }
    return true;
  }
}
