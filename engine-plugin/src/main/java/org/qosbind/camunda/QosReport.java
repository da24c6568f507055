package org.qosbind.camunda;

import org.qosbind.camunda.internal.call.Reports;

/**
 * Lets the code of a bound task say what its call really had, such as the price on the provider's
 * answer. Workers and scripts set a variable such as {@code qosReport.cost} instead.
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
}
