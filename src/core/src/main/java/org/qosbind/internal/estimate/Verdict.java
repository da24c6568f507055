package org.qosbind.internal.estimate;

/**
 * An outcome with what else it teaches.
 *
 * @param businessError whether an answer was one, so that its time says little about the job
 * @param retryAfterMillis the pause that a throttling provider asked for; 0 if none
 */
public record Verdict(Outcome outcome, boolean businessError, long retryAfterMillis) {
  public static final Verdict ANSWER = new Verdict(Outcome.ANSWERED, false, 0);
  public static final Verdict BUSINESS_ERROR = new Verdict(Outcome.ANSWERED, true, 0);
  public static final Verdict FAILURE = new Verdict(Outcome.FAILED, false, 0);
  public static final Verdict REJECTION = new Verdict(Outcome.REJECTED, false, 0);

  public static Verdict throttled(long retryAfterMillis) {
    return new Verdict(Outcome.THROTTLED, false, Math.max(0, retryAfterMillis));
  }

  /** Whether another provider might do better with the same request. */
  public boolean suggestsAnother() {
    return outcome == Outcome.FAILED || outcome == Outcome.THROTTLED;
  }
}
