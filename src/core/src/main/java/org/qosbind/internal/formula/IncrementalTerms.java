package org.qosbind.internal.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The values of some terms while a search changes one task at a time. A change costs constant time,
 * except that the steps between the task and the extremes above it are evaluated again. Not
 * thread-safe.
 */
public final class IncrementalTerms {
  private final TermState[] states;

  public IncrementalTerms(List<Term> terms) {
    states = new TermState[terms.size()];
    Arrays.setAll(states, k -> new TermState(terms.get(k)));
  }

  public void set(int task, int candidate) {
    for (TermState state : states) {
      state.set(task, state.values[task][candidate]);
    }
  }

  public void set(int task, Mix mix) {
    for (TermState state : states) {
      state.set(task, mix.mean(state.values[task]));
    }
  }

  /** Gives a task, for each term by itself, the best (or worst) value among some candidates. */
  public void setExtreme(int task, int[] candidates, boolean best) {
    for (TermState state : states) {
      double[] values = state.values[task];
      int sign = best ? -state.term.sign() : state.term.sign();
      state.set(task, values[Mix.largest(candidates, values, sign)]);
    }
  }

  public int size() {
    return states.length;
  }

  public double value(int term) {
    return states[term].value();
  }

  public double sum() {
    double sum = 0;
    for (TermState state : states) {
      sum += state.value();
    }
    return sum;
  }

  /** The summed excess of the terms as limits; exactly 0 if all hold. */
  public double breach() {
    double breach = 0;
    for (TermState state : states) {
      double excess = state.value();
      breach += excess > Term.TOLERANCE ? excess : 0;
    }
    return breach;
  }

  /** One term, whose formula is split into a linear part and a weighted sum of extremes. */
  private static final class TermState {
    final Term term;
    final double[][] values;
    private final Formula formula;
    private final double[] current;
    private final double[] slopes;
    private final double[] steps;
    private final Formula.Sum extremes;

    /** For each task below an extreme, the steps up to the outermost one that depend on it. */
    private final int[][] dependents;

    private double nonlinear;
    private double linear;
    private double roundingError;

    TermState(Term term) {
      this.term = term;
      values = term.quantity().values();
      formula = term.quantity().formula();
      current = new double[values.length];
      slopes = new double[values.length];
      dependents = new int[values.length][];
      Arrays.fill(dependents, new int[0]);
      steps = new double[formula.root() + 1];
      BitSet outermost = new BitSet();
      double[] weights = new double[steps.length];
      new Expansion(formula)
          .expand(
              formula.root(),
              (step, weight) -> {
                if (formula.op(step) instanceof Formula.Leaf leaf) {
                  slopes[leaf.task()] += weight;
                } else if (formula.op(step) instanceof Formula.Constant constant) {
                  linear += weight * constant.value();
                } else {
                  weights[step] = weight;
                  outermost.set(step);
                }
              });
      int[] operands = indices(outermost);
      extremes = new Formula.Sum(operands, new double[operands.length]);
      Arrays.setAll(extremes.weights(), k -> weights[operands[k]]);
      if (!outermost.isEmpty()) {
        evaluate(findDependents(outermost));
      }
    }

    /** Goes down from the outermost extremes, and returns all the steps that it passed. */
    private int[] findDependents(BitSet reached) {
      BitSet[] above = new BitSet[reached.length()];
      Arrays.setAll(above, step -> new BitSet());
      for (int step = reached.length() - 1; step >= 0; step = reached.previousSetBit(step - 1)) {
        BitSet path = above[step];
        path.set(step);
        for (int operand : formula.op(step).operands()) {
          above[operand].or(path);
          reached.set(operand);
        }
        if (formula.op(step) instanceof Formula.Leaf leaf) {
          // A task can have several leaves.
          for (int known : dependents[leaf.task()]) {
            path.set(known);
          }
          dependents[leaf.task()] = indices(path);
        }
      }
      return indices(reached);
    }

    private static int[] indices(BitSet set) {
      int[] indices = new int[set.cardinality()];
      Arrays.setAll(indices, k -> set.nextSetBit(k == 0 ? 0 : indices[k - 1] + 1));
      return indices;
    }

    void set(int task, double value) {
      double before = current[task];
      current[task] = value;
      if (value != before && slopes[task] != 0) {
        add(-slopes[task] * before);
        add(slopes[task] * value);
      }
      if (value != before && dependents[task].length > 0) {
        evaluate(dependents[task]);
      }
    }

    /** Compensated summation, so that a huge value leaves no error behind once it is replaced. */
    private void add(double addend) {
      double sum = linear + addend;
      double added = sum - linear;
      roundingError += (linear - (sum - added)) + (addend - added);
      linear = sum;
    }

    double value() {

      return term.factor() * (linear + roundingError + nonlinear - term.origin());
    }

    private void evaluate(int[] changed) {
      for (int step : changed) {
        Formula.Op op = formula.op(step);
        steps[step] =
            op instanceof Formula.Leaf leaf ? current[leaf.task()] : Formula.apply(op, steps);
      }
      nonlinear = Formula.apply(extremes, steps);
    }
  }
}
