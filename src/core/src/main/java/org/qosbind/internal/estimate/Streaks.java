package org.qosbind.internal.estimate;

import org.jspecify.annotations.Nullable;

/**
 * The latest samples, for as long as their level has been clearly below or above that of the
 * earlier ones. This is a two-sided CUSUM test. Unlike a window, a streak holds hardly a sample
 * from before a change, so a few are enough to show it and to replace the estimate.
 */
public record Streaks(Window lower, Window higher) {
  static final Streaks NONE = new Streaks(Window.EMPTY, Window.EMPTY);

  private static final double LONGEST = 400;
  private static final double SHORTEST = 7.5;

  /** Standard errors. Higher than for a window, since a streak begins where it looks best. */
  private static final double SHIFT = 5.5;

  /** The same for an improvement on a measured value, while the provider gets few calls. */
  private static final double IMPROVEMENT = 4.5;

  /** The same if that value rests on few samples, which often come from a warm-up or a mishap. */
  private static final double IMPROVEMENT_ON_FEW = 3;

  private static final double FEW = 50;

  Streaks times(double factor) {
    return new Streaks(lower.times(factor), higher.times(factor));
  }

  /** Extends or ends each. The earlier samples include the streaks, but not the batch. */
  Streaks plus(Measure measure, Window batch, Window earlier) {
    return new Streaks(
        extend(lower, -1, measure, batch, earlier), extend(higher, 1, measure, batch, earlier));
  }

  private static Window extend(
      Window streak, int sign, Measure measure, Window batch, Window earlier) {
    Window before = earlier.minus(streak);
    Window longer = streak.slide(batch.with(Histogram.EMPTY), LONGEST);
    boolean lasts =
        before.weight() >= 0.5
            && longer.weight() > 0
            && sign * (longer.level() - before.level()) > measure.allowance(before);
    return lasts ? longer : Window.EMPTY;
  }

  /**
   * Without a streak that has come to make up the level of all samples. A further change is then
   * measured from here, as when a warm-up trails off.
   */
  Streaks apartFrom(Measure measure, Window all) {
    double allowance = measure.allowance(all);
    return new Streaks(
        lower.level() < all.level() - allowance ? lower : Window.EMPTY,
        higher.level() > all.level() + allowance ? higher : Window.EMPTY);
  }

  /** The streak in which the provider is quicker, cheaper or more available. */
  Window better(Measure measure) {
    return measure == Measure.SUCCESS ? higher : lower;
  }

  /**
   * The streak that shows a change, if any.
   *
   * @param all the samples, with the streaks
   * @param measured whether the value in force was taken from them
   * @param watched whether the provider gets few calls. Many would give noise too many chances
   */
  @Nullable Window shifted(Measure measure, Window all, boolean measured, boolean watched) {
    for (Window streak : new Window[] {lower, higher}) {
      Window before = all.minus(streak);
      boolean improves = measured && streak.equals(better(measure));
      double errors = improves && watched ? IMPROVEMENT : SHIFT;
      if (improves && before.weight() < FEW) {
        errors = IMPROVEMENT_ON_FEW;
      }
      if (streak.weight() >= SHORTEST
          && before.weight() >= (improves ? 0.5 : SHORTEST)
          && measure.separation(streak, before) > errors) {
        return streak;
      }
    }
    return null;
  }
}
