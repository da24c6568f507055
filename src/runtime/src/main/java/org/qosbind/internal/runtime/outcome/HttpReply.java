package org.qosbind.internal.runtime.outcome;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.estimate.Verdict;

/**
 * What matters of an HTTP response.
 *
 * @param status 0 if there is none
 * @param retryAfterMillis negative without a usable {@code Retry-After}
 */
record HttpReply(int status, long retryAfterMillis) {
  static final HttpReply NONE = new HttpReply(0, -1);
  static final String RETRY_AFTER = "Retry-After";
  private static final Pattern SECONDS = Pattern.compile("\\d+(\\.\\d+)?");

  /**
   * From values of any type. What is no status gives {@link #NONE}.
   *
   * @param clock against which a date is read
   */
  static HttpReply of(@Nullable Object status, @Nullable Object retryAfter, Clock clock) {
    return status instanceof Number number && isStatus(number.doubleValue())
        ? new HttpReply(number.intValue(), pause(String.valueOf(retryAfter).strip(), clock))
        : NONE;
  }

  static boolean isStatus(double number) {
    return number >= 100 && number <= 599 && number == Math.rint(number);
  }

  /** The first {@code Retry-After} in a map of headers, whatever its case. */
  static @Nullable Object retryAfterIn(@Nullable Object headers) {
    if (headers instanceof Map<?, ?> map) {
      for (Map.Entry<?, ?> header : map.entrySet()) {
        if (RETRY_AFTER.equalsIgnoreCase(String.valueOf(header.getKey()))) {
          return header.getValue() instanceof Collection<?> values
              ? values.stream().filter(Objects::nonNull).findFirst().orElse(null)
              : header.getValue();
        }
      }
    }
    return null;
  }

  private static long pause(String header, Clock clock) {
    if (SECONDS.matcher(header).matches()) {
      return Math.round(Double.parseDouble(header) * 1000);
    }
    try {
      Instant until = DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from);
      return Math.max(0, until.toEpochMilli() - clock.millis());
    } catch (DateTimeException e) {
      return -1;
    }
  }

  boolean isError() {
    return status >= 400;
  }

  /** The default for an error. */
  Verdict verdict() {
    if (status == 429 || (status == 503 && retryAfterMillis >= 0)) {
      return Verdict.throttled(retryAfterMillis);
    }
    return status >= 500 || status == 401 || status == 403 || status == 408
        ? Verdict.FAILURE
        : Verdict.REJECTION;
  }
}
