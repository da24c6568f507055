package org.qosbind.internal.runtime.feedback;

import java.util.List;
import org.qosbind.internal.runtime.realised.Moments;

/**
 * By how much instances exceed their {@link Forecast}. It is the model's error and not the distance
 * from the bound, so it cannot wind up while a bound is out of reach. Stored as JSON, so its
 * components' names are a format.
 *
 * @param earlier of the differences from {@link Forecast#baseline}
 * @param latest those that have not yet been compared with the earlier ones
 * @param blocks of the means of such blocks, whose spread shows what neighbours have in common
 * @param applied the difference that plans use
 * @param certain whether noise is out of the question for it
 * @param checkedAt the number of samples when that was last refined or confirmed
 * @param since instances that started before this epoch millisecond do not count
 * @param driftSince the forecast's drift at that time
 * @param open how many of the instances that count have not ended
 */
public record Correction(
    Moments earlier,
    Moments latest,
    Moments blocks,
    double applied,
    boolean certain,
    double checkedAt,
    long since,
    double driftSince,
    double drift,
    double open) {
  static final Correction NONE = afresh(0, false, 0, 0);

  /**
   * Instances that end first are the short and cheap ones, so with more open no bound is loosened.
   */
  private static final double MOST_OPEN = 0.03;

  private static final int BLOCK = 50;
  private static final double REMEMBERED = 10_000;
  private static final double FEWEST_TO_REFINE = 200;

  /**
   * Parts of the bound. Inputs that move the forecast by more may be news, not better knowledge.
   */
  private static final double NEWS = 0.03;

  private static final double LEAST = 0.007;

  /** Standard errors. */
  private static final double SHIFT = 5;

  private static final double DEVIATION = 4;
  private static final double REFINEMENT = 1.5;

  /** Loosening a bound by chance breaks a promise, while tightening it only costs a little. */
  private static final double REFINEMENT_TO_LOOSEN = 2.5;

  /**
   * How differences are judged.
   *
   * @param size what they are measured against
   * @param leastDeviation of one sample, since a few that are all alike may have missed a rare case
   * @param higherIsWorse whether the bound is a ceiling
   */
  record Rules(double size, double leastDeviation, boolean higherIsWorse) {}

  private static Correction afresh(double applied, boolean certain, long now, double drift) {
    return new Correction(
        Moments.NONE, Moments.NONE, Moments.NONE, applied, certain, 0, now, drift, drift, 0);
  }

  /** Takes in differences, in the order in which they came. */
  Correction absorb(
      List<Double> samples, double moreOpen, Forecast forecast, Rules rules, long now) {
    double size = rules.size;
    // What the inputs now explain is no error any more.
    double moved = forecast.drift() - drift;
    double left =
        applied * moved > 0
            ? Math.signum(applied) * Math.max(0, Math.abs(applied) - Math.abs(moved))
            : applied;
    if (Math.abs(forecast.drift() - driftSince) > NEWS * size) {
      return afresh(left, certain, now, forecast.drift());
    }
    Moments before = earlier;
    Moments block = latest;
    Moments means = blocks;
    double checked = checkedAt;
    for (double sample : samples) {
      block = block.plus(sample);
      if (block.count() >= BLOCK) {
        double noise =
            Math.max(Math.max(block.deviation(), before.deviation()), rules.leastDeviation)
                / Math.sqrt(BLOCK);
        boolean shifted =
            means.count() >= 4
                && Math.abs(block.mean() - before.mean())
                    > Math.max(NEWS * size, SHIFT * Math.max(noise, means.deviation()));
        double kept = shifted ? 0 : Math.min(1, REMEMBERED / Math.max(1, before.count()));
        checked = shifted ? 0 : checked * kept;
        before = before.times(kept).plus(block);
        means = means.times(kept).plus(block.mean());
        block = Moments.NONE;
      }
    }
    return new Correction(
            before,
            block,
            means,
            left,
            certain,
            checked,
            since,
            driftSince,
            forecast.drift(),
            Math.max(0, open + moreOpen))
        .settle(rules);
  }

  private Correction settle(Rules rules) {
    Moments all = earlier.plus(latest);
    if (all.count() < BLOCK) {
      return this;
    }
    double difference = all.mean() - drift;
    double error =
        Math.max(
            Math.max(all.deviation(), rules.leastDeviation) / Math.sqrt(all.count()),
            blocks.count() >= 4 ? blocks.error() : 0);
    boolean doubled = all.count() >= Math.max(FEWEST_TO_REFINE, 2 * checkedAt);
    double worse = rules.higherIsWorse ? 1 : -1;
    boolean loosens = worse * difference < Math.min(0, worse * applied);
    if (loosens && open > MOST_OPEN * all.count()) {
      difference = 0;
    }
    double errors = !doubled ? DEVIATION : loosens ? REFINEMENT_TO_LOOSEN : REFINEMENT;
    boolean moves = Math.abs(difference - applied) > Math.max(LEAST * rules.size, errors * error);
    if (!moves && !doubled) {
      return this;
    }
    return new Correction(
        earlier,
        latest,
        blocks,
        moves ? difference : applied,
        Math.abs(difference) > DEVIATION * error,
        all.count(),
        since,
        driftSince,
        drift,
        open);
  }
}
