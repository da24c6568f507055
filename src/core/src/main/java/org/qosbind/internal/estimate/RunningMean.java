package org.qosbind.internal.estimate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The mean of a step's or a queue's times over many instances. Unlike an {@link Estimate}, it
 * follows only large shifts at once: a queue answers to the policy, so a plan that chased each busy
 * spell would swing. Stored as JSON, so its components' names are a format.
 *
 * @param latest the samples that have not yet been compared with the {@code earlier} ones
 * @param settled the value that plans use; null while the declared one stands
 * @param checkedAt the weight of the samples when that was last refined or confirmed
 * @param spread the histogram of that moment
 * @param lately the mean of the last block that was compared
 */
public record RunningMean(
    Window earlier,
    Window latest,
    @Nullable Double settled,
    double checkedAt,
    Histogram spread,
    double lately) {
  public static final RunningMean NONE =
      new RunningMean(Window.EMPTY, Window.EMPTY, null, 0, Histogram.EMPTY, Double.MAX_VALUE);

  private static final double BLOCK = 30;
  private static final double REMEMBERED = 5000;
  private static final double FEWEST = 5;
  private static final double WARM_UP = 3 * BLOCK;

  /** Standard errors. High, because the tests run for ever. */
  private static final double SHIFT = 5;

  private static final double DEVIATION = 3;

  /**
   * How a mean is judged.
   *
   * @param declared the value in force until one is settled
   * @param least a smaller difference is not worth a new plan
   * @param shift the ratio beyond which the latest samples replace all earlier ones
   */
  public record Rules(double declared, double least, double shift) {}

  /** Takes in samples of at least 0, in the order in which they came. */
  public RunningMean absorb(List<Double> samples, Rules rules) {
    Window before = earlier;
    Window block = latest;
    double checked = checkedAt;
    double last = lately;
    for (double sample : samples) {
      block = block.plus(Measure.DURATION.sample(sample));
      if (block.weight() >= BLOCK) {
        boolean shifted = before.weight() > 0 && differ(block, before, rules);
        checked = shifted ? 0 : checked;
        before = shifted ? block : before.slide(block, REMEMBERED);
        last = block.mean();
        block = Window.EMPTY;
      }
    }
    return new RunningMean(before, block, settled, checked, spread, last).settle(rules);
  }

  /** Whether the latest samples, {@code a}, are to replace the earlier ones. */
  private static boolean differ(Window a, Window b, Rules rules) {
    double error = Math.sqrt(a.variance() / a.weight() + b.variance() / b.weight());
    // A JVM's first runs are slow and uneven, so their own spread would keep them for long.
    boolean warmedUp =
        b.weight() <= WARM_UP && b.mean() - a.mean() > Math.max(rules.least, a.mean());
    return warmedUp
        || (Math.abs(a.mean() - b.mean()) > Math.max(rules.least, SHIFT * error)
            && Math.max(a.mean(), b.mean()) > rules.shift * Math.min(a.mean(), b.mean()));
  }

  private RunningMean settle(Rules rules) {
    Window all = earlier.plus(latest);
    double n = all.weight();
    if (n < FEWEST) {
      return this;
    }
    boolean doubled = n >= 2 * checkedAt;
    double errors = doubled && (settled != null || n >= BLOCK) ? 1.5 : DEVIATION;
    double distance = Math.abs(all.mean() - (settled != null ? settled : rules.declared));
    if (distance > Math.max(rules.least, errors * Math.sqrt(all.variance() / (n - 1)))) {
      return new RunningMean(earlier, latest, all.mean(), n, all.histogram(), lately);
    }
    return doubled ? new RunningMean(earlier, latest, settled, n, all.histogram(), lately) : this;
  }

  /**
   * Whether the settled value comes from a few long times, of which there have been none lately.
   */
  public boolean restsOnOutliers() {
    return settled != null && lately < settled / 2;
  }

  /** The mean of all that it remembers; NaN without a sample. */
  public double mean() {
    return (earlier.sum() + latest.sum()) / (earlier.weight() + latest.weight());
  }
}
