package org.qosbind.internal.lp;

import java.util.Arrays;
import org.qosbind.internal.formula.Domain;
import org.qosbind.internal.lp.Program.Feed;
import org.qosbind.internal.lp.Program.Member;

/**
 * Drops candidates that another one matches or beats in every way that the program looks at.
 *
 * <p>Directions come from the program, not from the attributes: where a bound points against a
 * weight, neither more nor less is better, and only an equal value dominates. Comparing all pairs
 * takes longer than it saves, so only a few strong candidates are tried as dominators.
 */
final class Dominance {
  private static final int LOWER = 1;
  private static final int HIGHER = 2;

  private Dominance() {}

  /** The indices of the candidates to keep, in order. */
  static int[] of(Member member, Domain domain) {
    int[] kept = new int[domain.size()];
    Arrays.setAll(kept, j -> j);
    if (!domain.isFree()) {
      return kept;
    }
    int[] wants = new int[member.series().length];
    double[] score = new double[kept.length];
    for (Feed feed : member.feeds()) {
      wants[feed.series()] |= feed.factor() > 0 ? LOWER : HIGHER;
      double[] values = member.series()[feed.series()];
      for (int j = 0; j < score.length; j++) {
        score[j] += feed.factor() * values[j];
      }
    }
    int count = kept.length;
    for (int before = Integer.MAX_VALUE; count < 0.9 * before && count > 1; ) {
      before = count;
      int strongest = kept[0];
      for (int k = 1; k < count; k++) {
        strongest = score[kept[k]] < score[strongest] ? kept[k] : strongest;
      }
      score[strongest] = Double.POSITIVE_INFINITY;
      count = 0;
      for (int k = 0; k < before; k++) {
        if (kept[k] == strongest || !dominates(member.series(), wants, strongest, kept[k])) {
          kept[count++] = kept[k];
        }
      }
    }
    return Arrays.copyOf(kept, count);
  }

  private static boolean dominates(double[][] series, int[] wants, int strong, int weak) {
    for (int s = 0; s < series.length; s++) {
      double difference = series[s][strong] - series[s][weak];
      if (((wants[s] & LOWER) != 0 && difference > 0)
          || ((wants[s] & HIGHER) != 0 && difference < 0)) {
        return false;
      }
    }
    return true;
  }
}
