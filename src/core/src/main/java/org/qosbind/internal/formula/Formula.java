package org.qosbind.internal.formula;

import java.util.Arrays;
import java.util.List;

/**
 * A piecewise linear function of one value per task, which never falls when a value rises. Operands
 * stand before their operations and the result is last.
 */
public final class Formula {

  /** One step of a formula. The arrays are never changed. */
  public sealed interface Op {
    default int[] operands() {
      return new int[0];
    }
  }

  /** The value of one task. */
  public record Leaf(int task) implements Op {}

  /** A number. */
  public record Constant(double value) implements Op {}

  /** A sum with positive weights. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Sum(@Override int[] operands, double[] weights) implements Op {
    /** Leaves out the operands whose weight is 0. Takes both arrays over. */
    public static Sum of(int[] operands, double[] weights) {
      int count = 0;
      for (int k = 0; k < operands.length; k++) {
        if (weights[k] > 0) {
          operands[count] = operands[k];
          weights[count++] = weights[k];
        }
      }
      return new Sum(Arrays.copyOf(operands, count), Arrays.copyOf(weights, count));
    }
  }

  /** The largest operand for {@code sign} 1, the least for -1. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Extreme(@Override int[] operands, int sign) implements Op {}

  private final Op[] ops;
  private final boolean[] used;

  public Formula(List<Op> ops) {
    this.ops = ops.toArray(Op[]::new);
    used = new boolean[this.ops.length];
    used[root()] = true;
    for (int i = root(); i >= 0; i--) {
      if (used[i]) {
        for (int operand : this.ops[i].operands()) {
          used[operand] = true;
        }
      }
    }
  }

  /** The sum of each task's value times its weight, which is at least 0. */
  public static Formula weighted(double[] weights) {
    Op[] ops = new Op[weights.length + 1];
    int[] operands = new int[weights.length];
    for (int task = 0; task < weights.length; task++) {
      ops[task] = new Leaf(task);
      operands[task] = task;
    }
    ops[weights.length] = Sum.of(operands, weights.clone());
    return new Formula(Arrays.asList(ops));
  }

  public int root() {
    return ops.length - 1;
  }

  public Op op(int index) {
    return ops[index];
  }

  /** Whether the result depends on this step. */
  public boolean uses(int index) {
    return used[index];
  }

  /** Whether {@code sign} times this function is convex, so that a linear program can lower it. */
  public boolean convex(int sign) {
    for (int i = 0; i < ops.length; i++) {
      if (used[i] && ops[i] instanceof Extreme extreme && extreme.sign() != sign) {
        return false;
      }
    }
    return true;
  }

  public double evaluate(double[] taskValues) {
    double[] values = new double[ops.length];
    for (int i = 0; i < ops.length; i++) {
      if (used[i]) {
        values[i] = ops[i] instanceof Leaf leaf ? taskValues[leaf.task()] : apply(ops[i], values);
      }
    }
    return values[root()];
  }

  /** The result of a step other than a leaf, given those of the steps before it. */
  public static double apply(Op op, double[] values) {
    if (op instanceof Sum sum) {
      double total = 0;
      for (int k = 0; k < sum.operands().length; k++) {
        total += sum.weights()[k] * values[sum.operands()[k]];
      }
      return total;
    }
    if (op instanceof Extreme extreme) {
      double largest = Double.NEGATIVE_INFINITY;
      for (int operand : extreme.operands()) {
        largest = Math.max(largest, extreme.sign() * values[operand]);
      }
      return extreme.sign() * largest;
    }
    return ((Constant) op).value();
  }
}
