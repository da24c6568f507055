package org.qosbind.internal.estimate;

import java.util.Arrays;

/**
 * Decides whether counts differ from the value in force by more than noise. A <em>shift</em> is a
 * difference that noise seldom reaches. A <em>refinement</em> is a smaller one, from at least twice
 * the counts on which the value rests.
 *
 * @param threshold the deviance beyond which counts with one degree of freedom have shifted
 */
public record ChangeDetector(double threshold) {
  /** Four standard deviations. */
  public static final ChangeDetector DEFAULT = new ChangeDetector(16);

  /** About what each further degree of freedom adds to χ²'s far quantiles. */
  private static final double PER_DEGREE = 3;

  private static final double REFINEMENT = 2;

  /** The share expected of an outcome that was held impossible, and came. */
  private static final double LEAST_SHARE = 1e-5;

  /**
   * The Poisson deviance 2 (seen ln(seen / expected) − seen + expected). If the expectation is
   * true, it is about χ²-distributed with one degree of freedom.
   */
  public static double deviance(double seen, double expected) {
    return 2 * ((seen > 0 ? seen * Math.log(seen / expected) : 0) - seen + expected);
  }

  /**
   * Its sum over outcomes with these shares, which is the likelihood-ratio statistic G. It has one
   * degree of freedom less than there are outcomes.
   */
  public static double deviance(double[] seen, double[] shares) {
    double total = Arrays.stream(seen).sum();
    double sum = 0;
    for (int i = 0; i < seen.length; i++) {
      double expected = total * (shares[i] > 0 || seen[i] == 0 ? shares[i] : LEAST_SHARE);
      sum += expected > 0 ? deviance(seen[i], expected) : 0;
    }
    return sum;
  }

  public boolean isShift(double deviance, int degreesOfFreedom) {
    return deviance > threshold + PER_DEGREE * (degreesOfFreedom - 1);
  }

  /** Whether {@code counted} cases should replace a value that rests on {@code basis} cases. */
  public static boolean isRefinement(double deviance, double counted, double basis) {
    return counted >= 2 * basis && deviance > REFINEMENT;
  }
}
