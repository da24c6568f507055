package org.qosbind.internal.runtime.outcome;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.estimate.Verdict;
import org.qosbind.internal.model.annotation.Symptoms;
import org.qosbind.internal.model.annotation.TaskAnnotations;
import org.qosbind.internal.model.text.Text;

/**
 * Gives a call its verdict: by its report, else by the nearest {@code failsOn} or {@code rejectsOn}
 * that fits, else by the defaults. Immutable.
 *
 * @param outer the rules of the process for a task, and of the engine for a process
 */
public record OutcomeRules(Symptoms failsOn, Symptoms rejectsOn, @Nullable OutcomeRules outer) {
  public static final OutcomeRules DEFAULTS =
      new OutcomeRules(Symptoms.of(""), Symptoms.of(""), null);

  // Where entries of both lists fit, the one with the lower rank wins.
  private static final int CODE = 0;
  private static final int STATUS = 1;
  private static final int CLASS = 2;
  private static final int STATUS_RANGE = 3;
  private static final int SUPERCLASS = 5;
  private static final int UNFIT = Integer.MAX_VALUE;

  /** The rules of a process or a task within these. */
  public OutcomeRules within(TaskAnnotations inner) {
    return new OutcomeRules(inner.failsOn(), inner.rejectsOn(), this);
  }

  public Verdict judge(Evidence seen, OutcomeReport report) {
    long pause =
        report.retryAfterMillis() >= 0 ? report.retryAfterMillis() : seen.reply.retryAfterMillis();
    Verdict answer = seen.errorCode != null ? Verdict.BUSINESS_ERROR : Verdict.ANSWER;
    Outcome reported = report.outcome();
    if (reported != null) {
      return switch (reported) {
        case ANSWERED -> answer;
        case FAILED -> Verdict.FAILURE;
        case REJECTED -> Verdict.REJECTION;
        case THROTTLED -> Verdict.throttled(pause);
      };
    }
    HttpReply reply =
        new HttpReply(report.httpStatus() != 0 ? report.httpStatus() : seen.reply.status(), pause);
    Verdict listed = listed(report.httpStatus() != 0 ? seen.with(reply) : seen);
    if (listed != null) {
      return listed;
    }
    if (reply.isError()) {
      return reply.verdict();
    }
    return seen.threw && (seen.errorCode == null || seen.showsIoErrorOrTimeout())
        ? Verdict.FAILURE
        : answer;
  }

  private @Nullable Verdict listed(Evidence seen) {
    int fails = rank(failsOn, seen);
    int rejects = rank(rejectsOn, seen);
    if (fails == UNFIT && rejects == UNFIT) {
      return outer == null ? null : outer.listed(seen);
    }
    return fails <= rejects ? Verdict.FAILURE : Verdict.REJECTION;
  }

  private static int rank(Symptoms symptoms, Evidence seen) {
    int best = UNFIT;
    for (String entry : symptoms.entries()) {
      best = Math.min(best, rank(entry, seen));
    }
    return best;
  }

  private static int rank(String entry, Evidence seen) {
    if (entry.equals(seen.errorCode)) {
      return CODE;
    }
    if (seen.reply.status() != 0 && Symptoms.isStatus(entry)) {
      String digits = Text.lower(entry).replace("x", "");
      if (!Integer.toString(seen.reply.status()).startsWith(digits)) {
        return UNFIT;
      }
      return digits.equals(entry) ? STATUS : STATUS_RANGE + 2 - digits.length();
    }
    int steps = seen.stepsUpTo(entry);
    if (steps < 0) {
      return UNFIT;
    }
    return steps == 0 ? CLASS : SUPERCLASS + steps;
  }
}
