package org.qosbind.internal.planning.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.planning.constraints.CompiledProblem;

/**
 * The constraints that refinement adds. Each scores the candidates by their part in the breaches of
 * a promise, and limits the sum of score times share.
 */
final class ViolationCuts {
  private static final int DRAWS = 32;

  /** If no mixed task explains the breach, all candidates are scored, and the cut is this much. */
  private static final double FALLBACK_CUT = 0.1;

  private ViolationCuts() {}

  /**
   * A limit that lowers the policy's score by the fraction {@code cut}. A candidate's score is how
   * much worse it is than the best of its task's mix, times how often and by how much that task's
   * worse candidates add to a breach.
   */
  static Term limit(Relaxation relaxation, int c, List<Mix> policy, double cut) {
    Term term = relaxation.terms.get(c);
    int[] best = extreme(term, Combinations.support(policy), -1);
    double[] taskWeights = new double[best.length];
    for (int draw = 0; draw <= DRAWS; draw++) {
      // The worst combination comes first: it breaks `always` even if it is too rare to be drawn.
      int[] binding =
          draw == 0
              ? extreme(term, Combinations.support(policy), 1)
              : Combinations.draw(policy, relaxation.random);
      List<Mix> combination = Mix.of(binding);
      double breach =
          relaxation.implies(c) ? term.at(combination) : relaxation.excess(c, combination);
      for (int task = 0; task < best.length && breach > 0; task++) {
        taskWeights[task] +=
            binding[task] == best[task] ? 0 : breach * effect(term, binding, task, best);
      }
    }
    Quantity score = weights(term, best, taskWeights);
    if (score.at(policy) > 0) {
      return new Term(score, 1, (1 - cut) * score.at(policy));
    }
    int[][] all =
        relaxation.compiled.domains.stream()
            .map(domain -> IntStream.range(0, domain.size()).toArray())
            .toArray(int[][]::new);
    Arrays.fill(taskWeights, 1);
    score = weights(term, extreme(term, all, -1), taskWeights);
    return new Term(score, 1, (1 - FALLBACK_CUT * cut) * score.at(policy));
  }

  /** A limit that gives no share to the candidates that have none. */
  static Term unused(CompiledProblem compiled, List<Mix> policy) {
    double[][] weights = new double[policy.size()][];
    for (int task = 0; task < weights.length; task++) {
      weights[task] = new double[compiled.domains.get(task).size()];
      Arrays.fill(weights[task], 1);
      for (int candidate : policy.get(task).candidates()) {
        weights[task][candidate] = 0;
      }
    }
    return new Term(Quantity.sum(weights), 1, 0);
  }

  /** For each task, its worst candidate for {@code side} 1, and its best for -1. */
  private static int[] extreme(Term term, int[][] options, int side) {
    int[] binding = new int[options.length];
    Arrays.setAll(
        binding,
        task -> Mix.largest(options[task], term.quantity().values()[task], side * term.sign()));
    return binding;
  }

  /**
   * 1 if swapping this task between {@code binding} and {@code best} changes the term of either.
   */
  private static int effect(Term term, int[] binding, int task, int[] best) {
    return differs(term, binding, task, best[task]) || differs(term, best, task, binding[task])
        ? 1
        : 0;
  }

  private static boolean differs(Term term, int[] binding, int task, int candidate) {
    int[] other = binding.clone();
    other[task] = candidate;
    return term.at(Mix.of(other)) != term.at(Mix.of(binding));
  }

  /** The candidates' scores, scaled so that the largest is 1. */
  private static Quantity weights(Term term, int[] best, double[] taskWeights) {
    double[][] weights = new double[best.length][];
    for (int task = 0; task < best.length; task++) {
      double[] values = term.quantity().values()[task];
      double reference = values[best[task]];
      double factor = term.sign() * taskWeights[task];
      weights[task] =
          Arrays.stream(values).map(v -> Math.max(0, factor * (v - reference))).toArray();
    }
    double largest = Arrays.stream(weights).flatMapToDouble(Arrays::stream).max().orElse(0);
    for (double[] row : weights) {
      Arrays.setAll(row, j -> largest > 0 ? row[j] / largest : 0);
    }
    return Quantity.sum(weights);
  }
}
