package org.qosbind.internal.estimate;

/**
 * Tells the runs of failures that a flaky provider has by chance from an outage. It is a CUSUM test
 * of the usual failure rate against a far higher one. Not thread-safe.
 *
 * <p>It counts the usual rate itself as well, since an ejection can come before any estimate, and
 * then keeps the calls away that would give one.
 */
final class Flakiness {
  private static final double MEMORY_CALLS = 500;

  /** Counted as answered before the first call, so that one early failure is no habit. */
  private static final double FIRST_ANSWERS = 20;

  /** Below this rate of failures, the shortest runs that eject a provider are rare enough. */
  private static final double FLAKY = 0.03;

  /**
   * One that fails more often than this is judged as if it did not, and is ejected now and then.
   */
  private static final double WORST = 0.35;

  private static final double RATE_IN_OUTAGE = 0.85;

  /** The logarithm of the likelihood ratio; chance reaches it about once in a million calls. */
  private static final double OUTAGE = 12;

  /** Calls that wait in a backlog would pass for sound ones, and hide an outage for ever. */
  private static final int MOST_WITHOUT_AN_ANSWER = 30;

  private int sinceAnswer;
  private double calls = FIRST_ANSWERS;
  private double failures;
  private double rate;
  private double score;

  /** The failures that caused the last ejection, as far as they have not been counted. */
  private int suspects;

  /** Notes an answer, and the failures before it that were no outage. */
  void answered(int isolated) {
    sinceAnswer = 0;
    double kept = Math.pow(1 - 1 / MEMORY_CALLS, isolated + 1);
    calls = kept * calls + isolated + 1;
    failures = kept * failures + isolated;
  }

  void ejectedAfter(int run) {
    suspects = run;
  }

  /** Notes a late answer to a call that started among the failures that caused an ejection. */
  void answeredAmongFailures() {
    int cleared = Math.min(1, suspects);
    suspects -= cleared;
    answered(cleared);
  }

  /**
   * Notes a failure.
   *
   * @param first whether it begins a run
   * @param starts the calls since the failure before it
   * @param availability as plans have it, or NaN
   */
  void failed(boolean first, long starts, double availability) {
    sinceAnswer = first ? 1 : sinceAnswer + 1;
    double counted = failures / calls;
    rate = Math.min(WORST, 1 - availability > counted ? 1 - availability : counted);
    double forOthers = Math.max(0, starts - 1) * Math.log((1 - RATE_IN_OUTAGE) / (1 - rate));
    score =
        (first ? 0 : Math.max(0, score + forOthers))
            + Math.log(RATE_IN_OUTAGE / Math.max(FLAKY, rate));
  }

  /** Whether the failures up to the latest are no more than its habit. */
  boolean explainsRun() {
    return rate >= FLAKY && score < OUTAGE && sinceAnswer < MOST_WITHOUT_AN_ANSWER;
  }
}
