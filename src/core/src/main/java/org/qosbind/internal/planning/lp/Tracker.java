package org.qosbind.internal.planning.lp;

import java.util.List;

/** The values of some terms under a binding that changes one task at a time. */
final class Tracker {
  private final Term[] terms;
  private final double[][] current;

  Tracker(List<Term> terms, int tasks) {
    this.terms = terms.toArray(Term[]::new);
    current = new double[this.terms.length][tasks];
  }

  void set(int[] binding) {
    for (int task = 0; task < binding.length; task++) {
      set(task, binding[task]);
    }
  }

  void set(int task, int candidate) {
    for (int k = 0; k < terms.length; k++) {
      current[k][task] = terms[k].quantity().values()[task][candidate];
    }
  }

  void set(int task, Mix mix) {
    for (int k = 0; k < terms.length; k++) {
      current[k][task] = mix.mean(terms[k].quantity().values()[task]);
    }
  }

  /** Gives a task, for each term by itself, the best (or worst) value among some candidates. */
  void setExtreme(int task, int[] candidates, int count, boolean best) {
    for (int k = 0; k < terms.length; k++) {
      double[] values = terms[k].quantity().values()[task];
      int sign = best ? terms[k].sign() : -terms[k].sign();
      double extreme = values[candidates[0]];
      for (int i = 1; i < count; i++) {
        double value = values[candidates[i]];
        extreme = sign * value < sign * extreme ? value : extreme;
      }
      current[k][task] = extreme;
    }
  }

  boolean isEmpty() {
    return terms.length == 0;
  }

  double value(int term) {
    Term of = terms[term];
    return of.factor() * (of.quantity().formula().evaluate(current[term]) - of.origin());
  }

  double sum() {
    double sum = 0;
    for (int k = 0; k < terms.length; k++) {
      sum += value(k);
    }
    return sum;
  }

  /** The summed excess of the terms as limits; exactly 0 if all hold. */
  double breach() {
    double breach = 0;
    for (int k = 0; k < terms.length; k++) {
      double excess = value(k);
      breach += excess > ColumnGeneration.TOLERANCE ? excess : 0;
    }
    return breach;
  }
}
