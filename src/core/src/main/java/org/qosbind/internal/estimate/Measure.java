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

  /** Windows that share many samples differ by about half of what their weights suggest. */
  private static final double SHIFT_WITH_OVERLAP = 2.5;

  private static final double DEVIATION = 3.5;
  private static final double LEAST_SHIFT = 0.03;
  private static final double STREAK = 0.2;
  private static final double LEAST_DEVIATION = 0.01;
  private static final double LEAST_MILLIS = 1;

  /** A mean that is off by this part of it could break a constraint, so it must not last. */
  private static final double HARMFUL = 0.015;

  /** From so many samples up to ten times as many, the evidence needed for that falls to this. */
  private static final double MANY = 2000;

  private static final double DEVIATION_AMONG_MANY = 2;

  /** A refinement by this part of the value counts however much the samples vary. */
  private static final double LARGE_REFINEMENT = 0.05;

  /** Samples agree with a value within so many standard errors, and this part of it. */
  private static final double AGREEMENT = 2;

  private static final double WIDEST_AGREEMENT = 0.2;

  /**
   * Samples that look fast count as if one more had this squared relative deviation: a slow call.
   */
  private static final double UNSEEN_TAIL = 25;

  /** What unseen calls add to a mean lies between nothing and this multiple of its estimate. */
  private static final double UNSEEN_AT_MOST = 3;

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

  /**
   * Whether recent samples come from something else than the earlier ones.
   *
   * @param overlap whether they make up much of the earlier ones
   */
  boolean shifted(Window recent, Window earlier, boolean overlap) {
    double errors = overlap ? SHIFT_WITH_OVERLAP : SHIFT;
    if (this == SUCCESS) {
      double pooled = recent.plus(earlier).mean();
      return deviance(recent, pooled) + deviance(earlier, pooled) > errors * errors;
    }
    double variance = Math.max(recent.levelVariance(), earlier.levelVariance());
    double error = Math.sqrt(variance / recent.weight() + variance / earlier.weight());
    double least = LEAST_SHIFT * (this == DURATION ? 1 : Math.abs(earlier.level()));
    return gap(recent, earlier) > Math.max(errors * error, least);
  }

  /** How far the level must stay from that of these samples for a streak to last. */
  double allowance(Window before) {
    return switch (this) {
      case DURATION -> STREAK;
      case SUCCESS -> Math.max(LEAST_RATE, (1 - before.level()) / 2);
      case AMOUNT -> STREAK * Math.abs(before.level());
    };
  }

  /** How many standard errors lie between a streak and the samples before it. */
  double separation(Window streak, Window before) {
    Window all = streak.plus(before);
    if (this == SUCCESS) {
      return Math.sqrt(deviance(streak, all.mean()) + deviance(before, all.mean()));
    }
    double pooled =
        (streak.weight() * streak.levelVariance() + before.weight() * before.levelVariance())
            / (all.weight() - 2);
    double variance = Math.max(pooled, streak.levelVariance());
    return gap(streak, before) / Math.sqrt(variance / streak.weight() + variance / before.weight());
  }

  /** The distance between the levels, less what calls that are still open may account for. */
  private double gap(Window recent, Window earlier) {
    double gap = recent.level() - earlier.level();
    long wait = this == DURATION ? Holdback.waitFor(earlier.mean()) : 0;
    return gap > 0 || wait == 0
        ? Math.abs(gap)
        : -gap - Tail.levelBeyond(earlier.histogram(), (double) wait, earlier.level());
  }

  /**
   * Whether the samples rule out that their mean is {@code value}.
   *
   * @param estimate see {@link #value}
   */
  boolean contradicts(Window samples, double estimate, double value) {
    double errors = DEVIATION;
    if (apart(estimate, value, HARMFUL)) {
      double many = Math.max(0, Math.min(1, Math.log10(samples.weight() / MANY)));
      errors += many * (DEVIATION_AMONG_MANY - DEVIATION);
    }
    if (this == SUCCESS) {
      return distance(samples, estimate, value) > errors;
    }
    double highest = samples.mean() + UNSEEN_AT_MOST * (estimate - samples.mean());
    double nearest = Math.max(samples.mean(), Math.min(highest, value));
    // Few samples say little about their own spread, as with Student's t.
    errors *= 1 + 4 / samples.weight();
    return matters(nearest, value) && distance(samples, nearest, value) > errors;
  }

  /** Whether the estimate should replace a value that was taken from half of the samples. */
  boolean refines(Window samples, double estimate, double value) {
    return matters(estimate, value)
        && (apart(estimate, value, LARGE_REFINEMENT) || distance(samples, estimate, value) > 1);
  }

  /** Whether the samples are much as they would be if their mean were {@code value}. */
  boolean agrees(Window samples, double estimate, double value) {
    return !apart(estimate, value, WIDEST_AGREEMENT)
        && !contradicts(samples, estimate, value)
        && distance(samples, estimate, value) < AGREEMENT;
  }

  private static boolean apart(double estimate, double value, double part) {
    return Math.abs(estimate - value) > part * Math.abs(value);
  }

  /** The samples' variance over their squared mean; NaN if there are none, or all are 0. */
  double spread(Window samples) {
    double mean = samples.mean() + (this == DURATION ? LEAST_MILLIS : 0);
    double seen = samples.variance() / (mean * mean);
    // Samples that have missed the tail have a low mean and a low variance, and so look certain.
    // The logarithms still show the tail: a log-normal's variance / mean² is exp(σ²) - 1.
    return this == DURATION ? Math.max(seen, Math.expm1(samples.levelVariance())) : seen;
  }

  /** How many standard errors lie between an estimate of the samples' mean and {@code value}. */
  private double distance(Window samples, double estimate, double value) {
    double n = samples.weight();
    if (this == SUCCESS) {
      return Math.sqrt(Math.max(0, deviance(samples, value)));
    }
    if (this == AMOUNT) {
      return Math.abs(estimate - value) / amountError(samples, value);
    }
    double spread = spread(samples);
    if (estimate < value) {
      spread = (n * spread + UNSEEN_TAIL) / n;
    }
    return Math.abs(Math.log((estimate + LEAST_MILLIS) / (value + LEAST_MILLIS)))
        / Math.sqrt(spread / n);
  }

  /**
   * Amounts that vary much for their size are skewed. Those that have missed the tail then look too
   * certain, so against a larger value their error is scaled up to it, and allows for that tail.
   */
  private static double amountError(Window samples, double value) {
    double n = samples.weight();
    double mean = samples.mean();
    if (mean <= 0 || value <= mean) {
      return Math.sqrt(samples.variance() / n);
    }
    double spread = samples.variance() / (mean * mean);
    double unseen = Math.min(1, spread) * UNSEEN_TAIL / Math.cbrt(n);
    return Math.min(value, 2 * mean) * Math.sqrt((spread + unseen) / n);
  }

  /** Whether so little time has passed that the slowest calls may all still be under way. */
  boolean awaitsTail(Window samples, long ageMillis) {
    return this == DURATION && slowest(samples) > ageMillis + TAIL_GRACE_MILLIS;
  }

  static double slowest(Window times) {
    return Math.exp(times.level() + TAIL * Math.sqrt(times.levelVariance()));
  }

  /** Whether two values are far enough apart to be worth a new plan. */
  private boolean matters(double a, double b) {
    double size = this == SUCCESS ? Math.max(0.05, 1 - b) : Math.abs(b);
    return Math.abs(a - b) > Math.max(LEAST_DEVIATION * size, this == DURATION ? LEAST_MILLIS : 0);
  }

  /**
   * The value to plan with. A success rate is never taken to be exactly 0.
   *
   * @param ageMillis over how long a time the samples came
   */
  double value(Window samples, long ageMillis) {
    if (this == SUCCESS) {
      return Math.min(1, (samples.sum() + 0.5) / (samples.weight() + 0.5));
    }
    double horizon =
        ageMillis / 2.0 + TAIL_GRACE_MILLIS + (double) Holdback.waitFor(samples.mean());
    return samples.mean() + Tail.unseen(samples, horizon) - Tail.freak(samples);
  }

  /** The likelihood-ratio statistic of a success rate, comparable to a squared z-score. */
  private static double deviance(Window samples, double rate) {
    double expected = Math.min(1 - LEAST_RATE, Math.max(LEAST_RATE, rate));
    double failures = samples.weight() - samples.sum();
    return ChangeDetector.deviance(samples.sum(), samples.weight() * expected)
        + ChangeDetector.deviance(failures, samples.weight() * (1 - expected));
  }
}
