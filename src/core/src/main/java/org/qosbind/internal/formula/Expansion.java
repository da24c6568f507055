package org.qosbind.internal.formula;

import java.util.BitSet;

/** Multiplies out the sums of a formula. Not thread-safe. */
public final class Expansion {
  /** Receives one addend: a leaf, a constant or an extreme, by its step. */
  public interface Addends {
    void accept(int step, double weight);
  }

  private final Formula formula;
  private final double[] weights;
  private final BitSet pending = new BitSet();

  public Expansion(Formula formula) {
    this.formula = formula;
    weights = new double[formula.root() + 1];
  }

  /** Writes step {@code top} as a weighted sum of steps that are no sums, the last step first. */
  public void expand(int top, Addends addends) {
    weights[top] = 1;
    for (int step = top; step >= 0; step = pending.previousSetBit(step)) {
      double weight = weights[step];
      weights[step] = 0;
      pending.clear(step);
      if (formula.op(step) instanceof Formula.Sum sum) {
        for (int k = 0; k < sum.operands().length; k++) {
          weights[sum.operands()[k]] += weight * sum.weights()[k];
          pending.set(sum.operands()[k]);
        }
      } else {
        addends.accept(step, weight);
      }
    }
  }
}
