package org.qosbind.internal.formula;

import java.util.BitSet;
import java.util.stream.IntStream;

/** The value of a term while tasks change one at a time. Only the steps above a task are redone. */
public final class Gauge {
  private final Term term;
  private final Formula formula;
  private final double[] steps;

  /** For each task, the steps that depend on it, in order; none if they are all sums. */
  private final int[][] above;

  /** For each task below sums only, its weight in the result. */
  private final double[] slopes;

  private final double[] current;
  private double summed;

  public Gauge(Term term) {
    this.term = term;
    formula = term.quantity().formula();
    int tasks = term.quantity().values().length;
    steps = new double[formula.root() + 1];
    slopes = new double[tasks];
    current = new double[tasks];
    BitSet[] below = new BitSet[steps.length];
    BitSet bent = new BitSet();
    for (int i = 0; i < steps.length; i++) {
      below[i] = new BitSet();
      if (formula.uses(i) && formula.op(i) instanceof Formula.Leaf leaf) {
        below[i].set(leaf.task());
      } else if (formula.uses(i)) {
        steps[i] = Formula.apply(formula.op(i), steps);
        for (int operand : formula.op(i).operands()) {
          below[i].or(below[operand]);
        }
        if (formula.op(i) instanceof Formula.Extreme) {
          bent.or(below[i]);
        }
      }
    }
    above = new int[tasks][0];
    for (int task : bent.stream().toArray()) {
      above[task] = IntStream.range(0, below.length).filter(i -> below[i].get(task)).toArray();
    }
    Expansion.of(formula, formula.root())
        .tasks()
        .forEach((task, weight) -> slopes[task] = bent.get(task) ? 0 : weight);
  }

  public double[] values(int task) {
    return term.quantity().values()[task];
  }

  /** The value among a task's candidates that leaves the term lowest. */
  public double best(int task, int[] candidates) {
    double best = Double.POSITIVE_INFINITY;
    for (int candidate : candidates) {
      best = Math.min(best, term.sign() * values(task)[candidate]);
    }
    return term.sign() * best;
  }

  public void set(int task, double value) {
    if (value != current[task]) {
      summed += slopes[task] * (value - current[task]);
      current[task] = value;
      for (int i : above[task]) {
        Formula.Op op = formula.op(i);
        steps[i] = op instanceof Formula.Leaf ? value : Formula.apply(op, steps);
      }
    }
  }

  public double read() {
    return term.factor() * (steps[steps.length - 1] + summed - term.origin());
  }
}
