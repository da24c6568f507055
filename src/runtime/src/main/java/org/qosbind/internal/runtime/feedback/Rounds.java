package org.qosbind.internal.runtime.feedback;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;

/**
 * How many of a task's failed rounds were followed by another; see {@link Retries}. Stored as JSON,
 * so its components' names are a format.
 *
 * @param first for first rounds
 * @param later for all others
 */
public record Rounds(Ratio first, Ratio later) {
  public static final Rounds NONE = new Rounds(Ratio.NONE, Ratio.NONE);

  /** Where no job sets the number. Later rounds add next to nothing. */
  private static final int MOST_ROUNDS = 8;

  /**
   * Failed rounds and their repeats.
   *
   * @param settled the share that plans use; null while there are too few
   */
  record Ratio(double failed, double repeated, @Nullable Double settled) {
    static final Ratio NONE = new Ratio(0, 0, null);

    private static final double FEWEST = 5;
    private static final double REMEMBERED = 2000;

    /** A repeat comes later than its failure, so a share this near to 1 is taken for 1. */
    private static final double NEARLY = 0.03;

    Ratio absorb(Ratio more) {
      double kept = Math.min(1, REMEMBERED / Math.max(1, failed));
      double n = kept * failed + more.failed;
      double again = kept * repeated + more.repeated;
      if (n < FEWEST) {
        return new Ratio(n, again, settled);
      }
      double share = again + 1 >= (1 - NEARLY) * n ? 1 : again / n;
      double error = Math.sqrt(Math.max(share * (1 - share), 1 / n) / n);
      boolean moved = settled == null || Math.abs(share - settled) > Math.max(NEARLY, 2.5 * error);
      return new Ratio(n, again, moved ? Double.valueOf(share) : settled);
    }

    Ratio plus(Ratio other) {
      return new Ratio(failed + other.failed, repeated + other.repeated, null);
    }
  }

  /** A change by {@code count} in the failures of a round, counted from 1. */
  public static Rounds failed(int round, int count) {
    return of(round, new Ratio(count, 0, null));
  }

  /** The start of a round after the first. */
  public static Rounds began(int round) {
    return of(round - 1, new Ratio(0, 1, null));
  }

  private static Rounds of(int round, Ratio counts) {
    return round == 1 ? new Rounds(counts, Ratio.NONE) : new Rounds(Ratio.NONE, counts);
  }

  public Rounds plus(Rounds other) {
    return new Rounds(first.plus(other.first), later.plus(other.later));
  }

  Rounds absorb(Rounds more) {
    return new Rounds(first.absorb(more.first), later.absorb(more.later));
  }

  /** The declared retries, as far as the counts bear them out. */
  Retries applyTo(Retries declared, Qos between) {
    Double second = first.settled;
    boolean stated = declared.rounds() > 1;
    if (second == null || (stated && second > 0.5 && !outlasts(declared))) {
      return Retries.of(declared.failover(), declared.rounds(), between);
    }
    double then = later.settled != null ? later.settled : second;
    return new Retries(declared.failover(), second == 0 ? 1 : MOST_ROUNDS, second, then, between);
  }

  /** Whether there are more rounds than declared, or plainly fewer. */
  private boolean outlasts(Retries declared) {
    Double then = later.settled;
    return then != null && (declared.rounds() == 2 ? then > 0.5 : then == 0);
  }
}
