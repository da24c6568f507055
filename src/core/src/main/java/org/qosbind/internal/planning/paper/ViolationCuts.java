package org.qosbind.internal.planning.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Quantity;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.planning.constraints.CompiledProblem;

/** Limits on weighted sums of shares, which keep a policy away from what breaks a promise. */
final class ViolationCuts {
  private static final int DRAWS = 32;

  /** Where no mix is to blame, all candidates are, and a round takes away this much of its cut. */
  private static final double GENTLE = 0.1;

  private ViolationCuts() {}

  /**
   * A limit that takes {@code cut} of the policy's blame away. A candidate's weight is how much
   * worse it is than the best of its task's mix, times how often and by how much that task's worse
   * candidates add to a breach.
   */
  static Term limit(Relaxation relaxation, int c, List<Mix> policy, double cut) {
    Term term = relaxation.terms.get(c);
    int[] best = extreme(term, Combinations.support(policy), -1);
    double[] guilt = new double[best.length];
    for (int draw = 0; draw <= DRAWS; draw++) {
      // However rare the worst combination is, it breaks `always`.
      int[] binding =
          draw == 0
              ? extreme(term, Combinations.support(policy), 1)
              : Combinations.draw(policy, relaxation.random);
      List<Mix> combination = Mix.of(binding);
      double breach =
          relaxation.implies(c) ? term.at(combination) : relaxation.excess(c, combination);
      for (int task = 0; task < best.length && breach > 0; task++) {
        guilt[task] += binding[task] == best[task] ? 0 : breach * effect(term, binding, task, best);
      }
    }
    Quantity blame = weights(term, best, guilt);
    if (blame.at(policy) > 0) {
      return new Term(blame, 1, (1 - cut) * blame.at(policy));
    }
    int[][] all =
        relaxation.space.domains.stream()
            .map(domain -> IntStream.range(0, domain.size()).toArray())
            .toArray(int[][]::new);
    Arrays.fill(guilt, 1);
    blame = weights(term, extreme(term, all, -1), guilt);
    return new Term(blame, 1, (1 - GENTLE * cut) * blame.at(policy));
  }

  /** A limit that gives no share to the candidates that have none. */
  static Term unused(CompiledProblem space, List<Mix> policy) {
    double[][] weights = new double[policy.size()][];
    for (int task = 0; task < weights.length; task++) {
      weights[task] = new double[space.domains.get(task).size()];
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

  /** 1 if a task's candidate matters to the term, in this binding or among the best; else 0. */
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

  /** Scaled so that the largest is 1. */
  private static Quantity weights(Term term, int[] best, double[] guilt) {
    double[][] weights = new double[best.length][];
    for (int task = 0; task < best.length; task++) {
      double[] values = term.quantity().values()[task];
      double reference = values[best[task]];
      double factor = term.sign() * guilt[task];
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
