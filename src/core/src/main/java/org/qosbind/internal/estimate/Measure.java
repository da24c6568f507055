package org.qosbind.internal.estimate;

import org.qosbind.internal.problem.Attribute;

/** The kinds of samples, and what counts as more than noise for each. */
public enum Measure {
  /** Milliseconds. Changes are sought in the logarithm, which a heavy tail disturbs little. */
  DURATION,
  /** 1 for an answer, 0 for a failure. */
  SUCCESS,
  /** Whatever a delegate or a worker reports. */
  AMOUNT;

  /** Standard errors. High, because the tests run twice a second for ever. */
  private static final double SHIFT = 5;

  private static final double DEVIATION = 3.5;
  private static final double LEAST_SHIFT = 0.03;
  private static final double LEAST_DEVIATION = 0.01;
  private static final double LEAST_MILLIS = 1;

  /**
   * Samples that look fast count as if one more had this squared relative deviation: a slow call.
   */
  private static final double UNSEEN_TAIL = 25;

  /** Standard deviations of the logarithm, beyond which calls add little to the mean. */
  private static final double TAIL = 4;

  /** Added to the samples' age, since the first batch was collected before the age began. */
  private static final double TAIL_GRACE_MILLIS = 1000;

  /** A provider that is said never to fail may still do so this often before that is news. */
  private static final double LEAST_RATE = 1e-4;

  /** Keeps the square of a sample finite. */
  private static final double LARGEST = 1e100;

  public static Measure of(String attribute) {
    if (attribute.equals(Attribute.RESPONSE_TIME.name())) {
      return DURATION;
    }
    return attribute.equals(Attribute.AVAILABILITY.name()) ? SUCCESS : AMOUNT;
  }

  /** One sample; none if the value is no usable number. */
  public Window sample(double value) {
    if (!(Math.abs(value) < LARGEST) || (this != AMOUNT && value < 0)) {
      return Window.EMPTY;
    }
    return this == DURATION
        ? Window.of(value, Math.log(value + LEAST_MILLIS)).with(Histogram.of(value))
        : Window.of(value, value);
  }

  /** Whether recent samples come from something else than the earlier ones. */
  boolean shifted(Window recent, Window earlier) {
    if (this == SUCCESS) {
      double pooled = recent.plus(earlier).mean();
      return deviance(recent, pooled) + deviance(earlier, pooled) > SHIFT * SHIFT;
    }
    double variance = Math.max(recent.levelVariance(), earlier.levelVariance());
    double error = Math.sqrt(variance / recent.weight() + variance / earlier.weight());
    double least = LEAST_SHIFT * (this == DURATION ? 1 : Math.abs(earlier.level()));
    return Math.abs(recent.level() - earlier.level()) > Math.max(SHIFT * error, least);
  }

  /** Whether the samples rule out that their mean is {@code value}. */
  boolean contradicts(Window samples, double value) {
    if (this == SUCCESS) {
      return deviance(samples, value) > DEVIATION * DEVIATION;
    }
    // Few samples say little about their own spread, as with Student's t.
    double errors = DEVIATION * (1 + 4 / samples.weight());
    return matters(samples.mean(), value) && distance(samples, value) > errors;
  }

  /** How many standard errors lie between the samples' mean and {@code value}. */
  private double distance(Window samples, double value) {
    double n = samples.weight();
    if (this == AMOUNT) {
      return Math.abs(samples.mean() - value) / Math.sqrt(samples.variance() / n);
    }
    // Samples that have missed the tail have a low mean and a low variance, and so look certain.
    // The logarithms still show the tail: a log-normal's variance / mean² is exp(σ²) - 1.
    double mean = samples.mean() + LEAST_MILLIS;
    double spread =
        Math.max(samples.variance() / (mean * mean), Math.expm1(samples.levelVariance()));
    if (samples.mean() < value) {
      spread = (n * spread + UNSEEN_TAIL) / n;
    }
    return Math.abs(Math.log(mean / (value + LEAST_MILLIS))) / Math.sqrt(spread / n);
  }

  /** Whether so little time has passed that the slowest calls may all still be under way. */
  boolean awaitsTail(Window samples, long ageMillis) {
    return this == DURATION && slowest(samples) > ageMillis + TAIL_GRACE_MILLIS;
  }

  static double slowest(Window times) {
    return Math.exp(times.level() + TAIL * Math.sqrt(times.levelVariance()));
  }

  /** Whether two values are far enough apart to be worth a new plan. */
  boolean matters(double a, double b) {
    double size = this == SUCCESS ? Math.max(0.05, 1 - b) : Math.abs(b);
    return Math.abs(a - b) > Math.max(LEAST_DEVIATION * size, this == DURATION ? LEAST_MILLIS : 0);
  }

  /** The value to plan with. A success rate is never taken to be exactly 0. */
  double value(Window samples) {
    return this == SUCCESS
        ? Math.min(1, (samples.sum() + 0.5) / (samples.weight() + 0.5))
        : samples.mean();
  }

  /** The likelihood-ratio statistic of a success rate, comparable to a squared z-score. */
  private static double deviance(Window samples, double rate) {
    double expected = Math.min(1 - LEAST_RATE, Math.max(LEAST_RATE, rate));
    double failures = samples.weight() - samples.sum();
    return ChangeDetector.deviance(samples.sum(), samples.weight() * expected)
        + ChangeDetector.deviance(failures, samples.weight() * (1 - expected));
  }
}
