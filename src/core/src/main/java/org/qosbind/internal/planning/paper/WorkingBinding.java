package org.qosbind.internal.planning.paper;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.formula.IncrementalTerms;
import org.qosbind.internal.formula.Mix;
import org.qosbind.internal.planning.constraints.LinearConstraint;

/** A binding that a search changes task by task, and the best checked one so far. */
final class WorkingBinding {
  /** A smaller change of the loss is rounding. */
  static final double GAIN = 1e-11;

  final Relaxation relaxation;
  final int[] choice;
  private final IncrementalTerms losses;
  private final IncrementalTerms limits;
  private int @Nullable [] best;
  private double bestLoss = Double.POSITIVE_INFINITY;

  WorkingBinding(Relaxation relaxation) {
    this.relaxation = relaxation;
    choice = new int[relaxation.compiled.domains.size()];
    losses = new IncrementalTerms(relaxation.losses);
    limits = new IncrementalTerms(relaxation.terms);
  }

  void pick(int task, int candidate) {
    choice[task] = candidate;
    losses.set(task, candidate);
    limits.set(task, candidate);
  }

  /** Picks unless the loss alone rules it out. After false, the task must be picked or opened. */
  boolean tryPick(int task, int candidate) {
    losses.set(task, candidate);
    if (loss() >= bestLoss - GAIN) {
      return false;
    }
    choice[task] = candidate;
    limits.set(task, candidate);
    return true;
  }

  void pick(int[] binding) {
    for (int task = 0; task < binding.length; task++) {
      pick(task, binding[task]);
    }
  }

  /** Lets a task count with the means of a mix until it is picked. */
  void blend(int task, Mix mix) {
    losses.set(task, mix);
    limits.set(task, mix);
  }

  /** Gives a task the best value of these candidates in each term: a lower bound on any of them. */
  void open(int task, int[] candidates) {
    losses.setExtreme(task, candidates, true);
    limits.setExtreme(task, candidates, true);
  }

  double loss() {
    return losses.sum();
  }

  /** The value of a constraint's linear form. */
  double excess(int c) {
    return limits.value(c);
  }

  /** Whether the linear forms leave it possible that this is feasible and better than the best. */
  boolean isPromising() {
    for (int c = 0; c < limits.size(); c++) {
      if (excess(c) > LinearConstraint.TOLERANCE && relaxation.implies(c)) {
        return false;
      }
    }
    return loss() < bestLoss - GAIN;
  }

  /** Keeps the current binding if it is the best so far and passes every check. */
  void keepIfBest() {
    if (isPromising() && relaxation.holds(Mix.of(choice))) {
      best = choice.clone();
      bestLoss = loss();
    }
  }

  Optional<int[]> best() {
    return Optional.ofNullable(best);
  }

  double bestLoss() {
    return bestLoss;
  }
}
