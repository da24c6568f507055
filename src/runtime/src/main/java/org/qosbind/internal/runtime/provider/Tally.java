package org.qosbind.internal.runtime.provider;

import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;

/**
 * How a provider's last few hundred calls ended. Stored as JSON, so its components' names are a
 * format.
 *
 * @param declined business errors and rejected requests
 * @param repeated the failures that another attempt followed
 */
public record Tally(double calls, double declined, double failed, double repeated) {
  static final Tally NONE = new Tally(0, 0, 0, 0);
  static final Tally REPEAT = new Tally(0, 0, 0, 1);
  private static final double MEMORY_CALLS = 500;

  static Tally of(Verdict verdict) {
    Outcome outcome = verdict.outcome();
    return new Tally(
        1,
        verdict.businessError() || outcome == Outcome.REJECTED ? 1 : 0,
        outcome == Outcome.FAILED ? 1 : 0,
        0);
  }

  Tally plus(Tally newer) {
    double kept = Math.exp(-newer.calls / MEMORY_CALLS);
    return new Tally(
        kept * calls + newer.calls,
        kept * declined + newer.declined,
        kept * failed + newer.failed,
        kept * repeated + newer.repeated);
  }
}
