package org.qosbind.internal.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the calls have shown of one attribute of one provider. All its numbers are finite.
 *
 * <p>The mean moves with every sample, but plans use the settled value, which moves only when the
 * samples contradict it. So steady providers cause no planning, and all nodes plan alike.
 *
 * @param windows over few, some and many samples; only the last keeps a histogram
 * @param since when the first samples came, in epoch milliseconds
 * @param at when the windows were last faded, in epoch milliseconds
 * @param stated the value that was declared when the latest samples came, if any
 * @param settled null while the samples are too few to stand in for the declared value
 * @param settledOn the weight of the samples behind {@code settled}; 0 if they only confirmed it
 * @param spread the histogram that plans use, settled in the same way; null unless there are times
 */
public record Estimate(
    List<Window> windows,
    long since,
    long at,
    @Nullable Double stated,
    @Nullable Double settled,
    double settledOn,
    @Nullable Histogram spread) {
  private static final double[] SIZES = {20, 200, 2000, 40_000};

  public static final Estimate NONE =
      new Estimate(Collections.nCopies(SIZES.length, Window.EMPTY), 0, 0, null, null, 0, null);

  private static final double ENOUGH_TO_CONTRADICT = 4.5;
  private static final double ENOUGH_TO_CONFIRM = 20;
  private static final double FORGOTTEN = 0.25;

  /** Whether all samples have faded, so that the declared value counts again. */
  public boolean expired(long now, long halfLife) {
    return windows.get(SIZES.length - 1).weight() * fading(now, halfLife) < FORGOTTEN;
  }

  /** The mean of ln(ms + 1) over the times; NaN while they are few. */
  public double level() {
    Window all = windows.get(SIZES.length - 1);
    return all.weight() < ENOUGH_TO_CONTRADICT ? Double.NaN : all.level();
  }

  /** A time in milliseconds that hardly a call exceeds; NaN while the times are too few to tell. */
  public double slowest() {
    Window all = windows.get(SIZES.length - 1);
    return all.weight() < ENOUGH_TO_CONFIRM ? Double.NaN : Measure.slowest(all);
  }

  private double fading(long now, long halfLife) {
    return Math.pow(2, -Math.max(0, now - at) / (double) halfLife);
  }

  /**
   * Takes in new samples.
   *
   * @param declared the value that plans use until one is settled, or NaN
   */
  public Estimate absorb(Measure measure, Window batch, double declared, long now, long halfLife) {
    Estimate before = expired(now, halfLife) ? NONE : this;
    if (batch.weight() == 0) {
      return before;
    }
    List<Window> next = new ArrayList<>();
    for (int k = 0; k < SIZES.length; k++) {
      Window newer = k == SIZES.length - 1 ? batch : batch.with(Histogram.EMPTY);
      next.add(before.windows.get(k).times(fading(now, halfLife)).slide(newer, SIZES[k]));
    }
    Window earlier = before.windows.get(SIZES.length - 1).times(fading(now, halfLife));
    double support = before.settledOn;
    Histogram times = next.get(SIZES.length - 1).histogram();
    Histogram planned = before.spread;
    for (Window recent : List.of(batch, next.get(0), next.get(1), next.get(2))) {
      boolean comparable = Math.min(recent.weight(), earlier.weight()) >= ENOUGH_TO_CONTRADICT;
      if (comparable && measure.shifted(recent, earlier)) {
        next.replaceAll(
            window -> window.weight() > recent.weight() ? recent.with(Histogram.EMPTY) : window);
        times = batch.histogram();
        planned = null;
        next.set(SIZES.length - 1, next.get(SIZES.length - 1).with(times));
        support = Math.min(support, recent.weight());
        break;
      }
    }
    Double stated = Double.isNaN(declared) ? null : declared;
    long first = earlier.weight() > 0 ? since : now;
    return new Estimate(
            List.copyOf(next),
            first,
            Math.max(at, now),
            stated,
            before.settled,
            support,
            settle(planned, times))
        .settle(measure);
  }

  private static @Nullable Histogram settle(@Nullable Histogram planned, Histogram seen) {
    boolean changed =
        seen.weight() >= ENOUGH_TO_CONTRADICT
            && (planned == null
                || seen.weight() >= 2 * planned.weight()
                || seen.contradicts(planned));
    return changed ? seen : planned;
  }

  private Estimate settle(Measure measure) {
    Window all = windows.get(SIZES.length - 1);
    Double current = settled != null ? settled : stated;
    if (all.weight() < ENOUGH_TO_CONTRADICT) {
      return this;
    }
    double value = measure.value(all);
    if (current != null && value < current && measure.awaitsTail(all, at - since)) {
      return this;
    }
    // A value from few samples is refined as they grow twofold, which happens only a few times.
    boolean refined = settledOn > 0 && all.weight() >= 2 * settledOn;
    if (current == null
        || measure.contradicts(all, current)
        || (refined && measure.matters(value, current))) {
      return new Estimate(windows, since, at, stated, value, all.weight(), spread);
    }
    if (refined) {
      return new Estimate(windows, since, at, stated, settled, all.weight(), spread);
    }
    boolean confirmed = settled == null && all.weight() >= ENOUGH_TO_CONFIRM;
    return confirmed ? new Estimate(windows, since, at, stated, current, 0, spread) : this;
  }
}
