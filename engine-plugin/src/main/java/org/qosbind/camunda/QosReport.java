package org.qosbind.camunda;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.call.Reports;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.runtime.outcome.OutcomeReport;

/**
 * Lets the code of a bound task say what its call really had, such as the price on the provider's
 * answer, and how it ended. A reported outcome goes before all other rules, and changes nothing
 * that the model sees. Workers and scripts set a variable such as {@code qosReport.cost} instead.
 *
 * <p>Thread-safe. A report belongs to the call that runs on the reporting thread.
 */
public final class QosReport {
  private QosReport() {}

  /**
   * Reports one value for the current call, in place of an earlier one for the same attribute. It
   * counts even if the transaction rolls back. This method never throws, so the same delegate also
   * runs in a task without candidates, or without the plugin.
   *
   * @param value in base units: milliseconds for a time, a fraction for a percentage
   * @return false if no bound task is making a call on this thread, or the value is not finite
   */
  public static boolean value(String attribute, double value) {
    return Reports.report(attribute, value);
  }

  /**
   * Reports that the provider did its job, even if the code goes on to throw. Never throws.
   *
   * @return false if no bound task is making a call on this thread
   */
  public static boolean answered() {
    return Reports.reportOutcome(OutcomeReport.OUTCOME, Outcome.ANSWERED);
  }

  /**
   * Reports that the call failed by the provider's fault. With {@code qos.failover}, the next
   * candidate is tried even if the code returns. Never throws.
   *
   * @return false if no bound task is making a call on this thread
   */
  public static boolean failed() {
    return Reports.reportOutcome(OutcomeReport.OUTCOME, Outcome.FAILED);
  }

  /**
   * Reports that the request was at fault, so that no provider is blamed. Never throws.
   *
   * @return false if no bound task is making a call on this thread
   */
  public static boolean rejected() {
    return Reports.reportOutcome(OutcomeReport.OUTCOME, Outcome.REJECTED);
  }

  /**
   * Reports that the provider is well, but full. With {@code qos.failover}, the next candidate is
   * tried even if the code returns. Never throws.
   *
   * @return false if no bound task is making a call on this thread
   */
  public static boolean throttled() {
    return Reports.reportOutcome(OutcomeReport.OUTCOME, Outcome.THROTTLED);
  }

  /**
   * Reports the response's status, which is then judged by {@code failsOn}, {@code rejectsOn} and
   * the defaults. Never throws.
   *
   * @return false if no bound task is making a call on this thread, or the status is not from 100
   *     to 599
   */
  public static boolean httpStatus(int status) {
    return Reports.reportOutcome(OutcomeReport.HTTP_STATUS, status);
  }

  /**
   * Reports the pause that the provider asked for. It counts for a throttled call, and makes one of
   * a status 503. Never throws.
   *
   * @return false if no bound task is making a call on this thread, or the pause is null or
   *     negative
   */
  public static boolean retryAfter(@Nullable Duration pause) {
    return pause != null
        && Reports.reportOutcome(OutcomeReport.RETRY_AFTER, TimeUnit.MILLISECONDS.convert(pause));
  }
}
