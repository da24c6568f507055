package org.qosbind.internal.formula;

import java.util.List;

/** The values of some terms under a binding that changes one task at a time. */
public final class IncrementalTerms {
  private final Term[] terms;
  private final double[][] current;

  public IncrementalTerms(List<Term> terms, int tasks) {
    this.terms = terms.toArray(Term[]::new);
    current = new double[this.terms.length][tasks];
  }

  void set(int[] binding) {
    for (int task = 0; task < binding.length; task++) {
      set(task, binding[task]);
    }
  }

  public void set(int task, int candidate) {
    for (int k = 0; k < terms.length; k++) {
      current[k][task] = terms[k].quantity().values()[task][candidate];
    }
  }

  public void set(int task, Mix mix) {
    for (int k = 0; k < terms.length; k++) {
      current[k][task] = mix.mean(terms[k].quantity().values()[task]);
    }
  }

  /** Gives a task, for each term by itself, the best (or worst) value among some candidates. */
  public void setExtreme(int task, int[] candidates, int count, boolean best) {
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

  public boolean isEmpty() {
    return terms.length == 0;
  }

  public double value(int term) {
    Term of = terms[term];
    return of.factor() * (of.quantity().formula().evaluate(current[term]) - of.origin());
  }

  public double sum() {
    double sum = 0;
    for (int k = 0; k < terms.length; k++) {
      sum += value(k);
    }
    return sum;
  }

  /** The summed excess of the terms as limits; exactly 0 if all hold. */
  public double breach() {
    double breach = 0;
    for (int k = 0; k < terms.length; k++) {
      double excess = value(k);
      breach += excess > Term.TOLERANCE ? excess : 0;
    }
    return breach;
  }
}
