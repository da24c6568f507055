package org.qosbind.internal.formula;

import java.util.Arrays;
import java.util.List;

/** The shares of one task's candidates, by index. Candidates without a share are left out. */
@SuppressWarnings("ArrayRecordComponent")
public record Mix(int[] candidates, double[] shares) {
  private static final double[] ALL = {1};

  public static Mix only(int candidate) {
    return new Mix(new int[] {candidate}, ALL);
  }

  /** From one share for each candidate. */
  public static Mix of(double[] dense) {
    int count = 0;
    for (double share : dense) {
      count += share > 0 ? 1 : 0;
    }
    Mix mix = new Mix(new int[count], new double[count]);
    for (int j = dense.length - 1; j >= 0; j--) {
      if (dense[j] > 0) {
        mix.candidates[--count] = j;
        mix.shares[count] = dense[j];
      }
    }
    return mix;
  }

  public boolean sameAs(Mix other) {
    return Arrays.equals(candidates, other.candidates) && Arrays.equals(shares, other.shares);
  }

  public double mean(double[] values) {
    double mean = 0;
    for (int k = 0; k < candidates.length; k++) {
      mean += shares[k] * values[candidates[k]];
    }
    return mean;
  }

  public void addTo(double[] dense, double weight) {
    for (int k = 0; k < candidates.length; k++) {
      dense[candidates[k]] += weight * shares[k];
    }
  }

  /** One candidate for each task. */
  public static List<Mix> of(int[] binding) {
    return Arrays.stream(binding).mapToObj(Mix::only).toList();
  }

  /** The first of these candidates with the largest value for {@code sign} 1, the least for -1. */
  public static int largest(int[] candidates, double[] values, int sign) {
    int largest = candidates[0];
    double most = sign * values[largest];
    for (int candidate : candidates) {
      if (sign * values[candidate] > most) {
        most = sign * values[candidate];
        largest = candidate;
      }
    }
    return largest;
  }
}
