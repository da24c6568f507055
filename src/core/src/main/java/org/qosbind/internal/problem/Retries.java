package org.qosbind.internal.problem;

/**
 * What follows a task's failed call. A <i>round</i> is one run of the task: one call, or with
 * failover one call of each candidate until one answers. A job, a worker or a loop in the model
 * starts the next round.
 *
 * @param rounds the most that there can be, at least 1
 * @param second the probability that a failed first round is followed by another
 * @param later the same for each later round
 * @param between what passes and is spent between two rounds, besides the task's own calls
 */
public record Retries(boolean failover, int rounds, double second, double later, Qos between) {
  public static final Retries NONE = of(false, 1, Qos.NONE);

  /**
   * The name under which a candidate's values may hold the milliseconds of a failed call. No
   * attribute can have it. Without it, a failed call takes as long as an answer.
   */
  public static final String FAILURE_TIME = "failure time";

  /** Every failed round is repeated, until there have been so many. */
  public static Retries of(boolean failover, int rounds, Qos between) {
    return new Retries(failover, rounds, 1, 1, between);
  }

  /** The probability that another round follows if this one, counted from 1, fails. */
  public double after(int round) {
    if (round >= rounds) {
      return 0;
    }
    return round == 1 ? second : later;
  }

  public boolean any() {
    return failover || after(1) > 0;
  }
}
