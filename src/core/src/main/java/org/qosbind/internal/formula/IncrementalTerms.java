package org.qosbind.internal.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values of some terms while a search changes one task at a time. A change costs constant time,
 * except that the steps between the task and the extremes above it are evaluated again at the next
 * read. Not thread-safe.
 */
public final class IncrementalTerms {
  private final TermState[] states;

  public IncrementalTerms(List<Term> terms) {
    states = terms.stream().map(TermState::new).toArray(TermState[]::new);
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

  public boolean isEmpty() {
    return states.length == 0;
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
    private final @Nullable BitSet[] dependents;

    private final BitSet stale = new BitSet();
    private double linear;
    private double roundingError;

    TermState(Term term) {
      this.term = term;
      values = term.quantity().values();
      formula = term.quantity().formula();
      current = new double[values.length];
      slopes = new double[values.length];
      dependents = new BitSet[values.length];
      steps = new double[formula.root() + 1];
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
                  stale.set(step);
                }
              });
      int[] outermost = stale.stream().toArray();
      extremes =
          new Formula.Sum(
              outermost, Arrays.stream(outermost).mapToDouble(step -> weights[step]).toArray());
      findDependents();
    }

    /** Goes down from the outermost extremes, and leaves all steps below them stale. */
    private void findDependents() {
      @Nullable BitSet[] above = new BitSet[steps.length];
      for (int step = stale.length() - 1; step >= 0; step = stale.previousSetBit(step - 1)) {
        BitSet path = at(above, step);
        path.set(step);
        if (formula.op(step) instanceof Formula.Leaf leaf) {
          at(dependents, leaf.task()).or(path);
        }
        for (int operand : formula.op(step).operands()) {
          at(above, operand).or(path);
          stale.set(operand);
        }
      }
    }

    private static BitSet at(@Nullable BitSet[] sets, int index) {
      BitSet set = Objects.requireNonNullElseGet(sets[index], BitSet::new);
      sets[index] = set;
      return set;
    }

    void set(int task, double value) {
      if (value != current[task]) {
        add(-slopes[task] * current[task]);
        add(slopes[task] * value);
        current[task] = value;
        if (dependents[task] != null) {
          stale.or(dependents[task]);
        }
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
      for (int step = stale.nextSetBit(0); step >= 0; step = stale.nextSetBit(step + 1)) {
        steps[step] =
            formula.op(step) instanceof Formula.Leaf leaf
                ? current[leaf.task()]
                : Formula.apply(formula.op(step), steps);
      }
      stale.clear();
      return term.factor()
          * (linear + roundingError + Formula.apply(extremes, steps) - term.origin());
    }
  }
}
