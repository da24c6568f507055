package org.qosbind.internal.planning.paper;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.formula.Term;
import org.qosbind.internal.lp.Optimum;

/**
 * The program with shares of 0 or 1, by branch and bound over ojAlgo's simplex. The branching is
 * not left to ojAlgo: its integer solver calls a wrong answer optimal in over 1% of small cases,
 * whereas column generation proves each node's bound. The knapsack search cannot serve either: it
 * relaxes only its root, which is far too weak a bound where a {@code min} attribute is weighted.
 */
final class IntegerProgram {
  /** Up to this many bindings, listing is quicker than a linear program. */
  private static final int FEW = 3000;

  /** A node that can gain no more than this is closed. */
  private static final double PRECISION = 1e-9;

  /** The bindings made of these candidates, none with a loss below the bound. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Part(int[][] options, double bound) {}

  private final WorkingBinding working;
  private final Relaxation relaxation;
  private final List<Term> limits;
  private final Queue<Part> open = new PriorityQueue<>(Comparator.comparingDouble(Part::bound));

  private IntegerProgram(WorkingBinding working) {
    this.working = working;
    relaxation = working.relaxation;
    limits = relaxation.implied();
  }

  /**
   * Leaves the optimum in {@code working}, or the best that the time allows. Returns a proven lower
   * bound on the loss, which is infinite if no binding is feasible.
   */
  static double solve(WorkingBinding working, int[][] options) {
    IntegerProgram program = new IntegerProgram(working);
    Queue<Part> open = program.open;
    open.add(new Part(options, 0));
    while (!open.isEmpty() && open.element().bound() < working.bestLoss() - PRECISION) {
      if (working.relaxation.isLate()) {
        return open.element().bound();
      }
      program.explore(open.remove());
    }
    return working.bestLoss();
  }

  private void explore(Part part) {
    int[][] options = part.options().clone();
    if (!Combinations.narrow(working, options)) {
      return;
    }
    if (Combinations.count(options) <= FEW) {
      if (!Combinations.list(working, options)) {
        open.add(part);
      }
      return;
    }
    Optional<Optimum> relaxed = relaxation.solveAmong(options);
    if (relaxed.isPresent()) {
      branch(options, relaxed.get(), Math.max(part.bound(), relaxed.get().bound()));
    }
  }

  /** Branches on the task whose rounding would move a term most: below its mean there, or not. */
  private void branch(int[][] options, Optimum relaxed, double bound) {
    List<Mix> policy = relaxed.policy();
    working.pick(Combinations.draw(policy, relaxation.random));
    working.keepIfBest();
    List<Term> terms = Stream.concat(limits.stream(), relaxation.losses.stream()).toList();
    int split = 0;
    IntPredicate first = j -> false;
    double widest = 1e-12;
    for (int k = 0; k < terms.size(); k++) {
      double price = k < limits.size() ? relaxed.prices()[k] + 1e-3 : 0.3;
      for (int task = 0; task < options.length; task++) {
        Mix mix = policy.get(task);
        double[] values = terms.get(k).quantity().values()[task];
        double mean = mix.mean(values);
        double deviation = 0;
        for (int i = 0; i < mix.shares().length; i++) {
          deviation += mix.shares()[i] * Math.abs(values[mix.candidates()[i]] - mean);
        }
        double width = price * Math.abs(terms.get(k).factor()) * deviation;
        if (width > widest && parts(mix.candidates(), j -> values[j] < mean)) {
          widest = width;
          split = task;
          first = j -> values[j] < mean;
        }
      }
    }
    if (!parts(options[split], first)) {
      // The relaxed policy is a binding, which can still fail a check that is not linear.
      for (int task = 0; task < options.length; task++) {
        split = options[task].length > options[split].length ? task : split;
      }
      int middle = options[split][options[split].length / 2];
      first = j -> j < middle;
    }
    for (IntPredicate side : List.of(first, first.negate())) {
      int[][] child = options.clone();
      child[split] = Arrays.stream(options[split]).filter(side).toArray();
      open.add(new Part(child, bound));
    }
  }

  private static boolean parts(int[] candidates, IntPredicate first) {
    return Arrays.stream(candidates).anyMatch(first) && !Arrays.stream(candidates).allMatch(first);
  }
}
