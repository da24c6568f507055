package org.qosbind.internal.runtime.outcome;

import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Outcome;
import org.qosbind.internal.model.text.Text;

/**
 * What a call's own code says of its end.
 *
 * @param httpStatus 0 if none was reported
 * @param retryAfterMillis negative if none was reported
 */
public record OutcomeReport(@Nullable Outcome outcome, int httpStatus, long retryAfterMillis) {
  public static final OutcomeReport NONE = new OutcomeReport(null, 0, -1);
  public static final String OUTCOME = "outcome";
  public static final String HTTP_STATUS = "httpStatus";
  public static final String RETRY_AFTER = "retryAfter";
  public static final Set<String> NAMES = Set.of(OUTCOME, HTTP_STATUS, RETRY_AFTER);

  /**
   * With another value for one of the {@link #NAMES}, given as a number or as text.
   *
   * @throws IllegalArgumentException that names the mistake
   */
  public OutcomeReport with(String name, Object value) {
    return switch (name) {
      case OUTCOME -> new OutcomeReport(outcome(value), httpStatus, retryAfterMillis);
      case HTTP_STATUS -> new OutcomeReport(outcome, status(value), retryAfterMillis);
      default -> new OutcomeReport(outcome, httpStatus, millis(value));
    };
  }

  private static Outcome outcome(Object value) {
    return Stream.of(Outcome.values())
        .filter(known -> known.name().equalsIgnoreCase(value.toString().strip()))
        .findFirst()
        .orElseThrow(() -> mistake(OUTCOME, value, "answered, failed, rejected or throttled"));
  }

  private static int status(Object value) {
    double status = number(value);
    if (!HttpReply.isStatus(status)) {
      throw mistake(HTTP_STATUS, value, "a status from 100 to 599");
    }
    return (int) status;
  }

  private static long millis(Object value) {
    double millis = number(value);
    if (!Double.isFinite(millis) || millis < 0) {
      throw mistake(RETRY_AFTER, value, "a number of milliseconds, at least 0");
    }
    return Math.round(millis);
  }

  /** NaN for what is neither a number nor the text of one. */
  public static double number(@Nullable Object value) {
    try {
      return value instanceof Number number
          ? number.doubleValue()
          : Double.parseDouble(String.valueOf(value));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static IllegalArgumentException mistake(String name, Object value, String right) {
    return new IllegalArgumentException(
        "the value of '%s' is %s, but must be %s."
            .formatted(name, Text.quote(value.toString()), right));
  }
}
