package org.qosbind.internal.lp.knapsack;

import java.util.function.BooleanSupplier;

/** How many more steps a search may take. Counting steps keeps results the same on any machine. */
public final class StepBudget {
  private static final int STEPS_BETWEEN_LOOKS = 1024;

  private final BooleanSupplier timeIsUp;
  private long left;
  private long nextLook;

  public StepBudget(long steps, BooleanSupplier timeIsUp) {
    this.timeIsUp = timeIsUp;
    left = steps;
    nextLook = steps - STEPS_BETWEEN_LOOKS;
  }

  /** Returns whether the steps were there to spend. */
  public boolean spend(long steps) {
    left -= steps;
    if (left < nextLook) {
      nextLook = left - STEPS_BETWEEN_LOOKS;
      left = timeIsUp.getAsBoolean() ? -1 : left;
    }
    return left >= 0;
  }
}
