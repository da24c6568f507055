package org.qosbind.internal.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the calls have shown of one attribute of one provider. All its numbers are finite.
 *
 * <p>The mean moves with every sample, but plans use the settled value, which moves only when the
 * samples contradict it. So steady providers cause no planning, and all nodes plan alike.
 *
 * @param windows over few, some and many samples; only the last keeps a histogram
 * @param since when the samples began, had they come at an even rate; in epoch milliseconds
 * @param at when the latest samples came, in epoch milliseconds
 * @param stated the value that was declared when the latest samples came, if any
 * @param settled null while the samples are too few to stand in for the declared value
 * @param settledOn the weight of the samples behind {@code settled}; 0 if they only confirmed it
 * @param spread the histogram that plans use, settled in the same way; null unless there are times
 * @param shiftedAt when a change last made it drop its samples, in epoch milliseconds
 * @param calls {@link Age#calls} when the latest samples came
 */
public record Estimate(
    List<Window> windows,
    long since,
    long at,
    @Nullable Double stated,
    @Nullable Double settled,
    double settledOn,
    @Nullable Histogram spread,
    Streaks streaks,
    long shiftedAt,
    long calls) {
  private static final double[] SIZES = {20, 200, 2000, 20_000, 40_000};
  private static final int MIDDLE = 2;
  private static final int LONGEST = SIZES.length - 1;

  public static final Estimate NONE =
      new Estimate(
          Collections.nCopies(SIZES.length, Window.EMPTY),
          0,
          0,
          null,
          null,
          0,
          null,
          Streaks.NONE,
          0,
          0);

  private static final double ENOUGH_TO_CONTRADICT = 4.5;
  private static final double ENOUGH_TO_CONFIRM = 20;
  private static final double WARM_UP = 200;
  private static final double ENOUGH_TO_DOUBT = 3.5;
  private static final double FAR_FASTER = 0.75;

  /** A variance of the logarithms. */
  private static final double EVEN = 0.2;

  private static final double FORGOTTEN = 0.25;
  private static final double HARDLY_ANY = 0.0005;

  /** So many calls without a sample show that the provider is left out, and not just the night. */
  private static final long CALLS_TO_EXPIRE = 500;

  /** With so many calls of the task for each new sample, the provider is only being watched. */
  private static final double CALLS_IF_WATCHED = 10;

  /** The default half-life keeps enough samples whose variance is this part of the squared mean. */
  private static final double USUAL_SPREAD = 0.09;

  private static final double LONGEST_STRETCH = 200;

  /** The weight that the default half-life leaves of rare calls. */
  private static final double USUAL_WEIGHT = 866;

  public Estimate {
    // Stored estimates may have no streaks, and fewer windows.
    streaks = Objects.requireNonNullElse(streaks, Streaks.NONE);
    if (windows.size() < SIZES.length) {
      int last = windows.size() - 1;
      List<Window> all = new ArrayList<>(windows);
      all.addAll(
          last, Collections.nCopies(LONGEST - last, windows.get(last).with(Histogram.EMPTY)));
      windows = List.copyOf(all);
    }
  }

  /** Whether it is so old, in time and in calls, that the declared value counts again. */
  public boolean expired(Age age) {
    return age.calls() - calls >= CALLS_TO_EXPIRE
        && windows.get(LONGEST).weight()
                * Age.kept(age.now() - at, Double.POSITIVE_INFINITY, age.halfLife())
            < FORGOTTEN;
  }

  /** The mean of ln(ms + 1) over the times; NaN while they are few. */
  public double level() {
    Window all = windows.get(LONGEST);
    return all.weight() < ENOUGH_TO_CONTRADICT ? Double.NaN : all.level();
  }

  /** A time in milliseconds that hardly a call exceeds; NaN while the times are too few to tell. */
  public double slowest() {
    Window all = windows.get(LONGEST);
    // A tail can be heavier than the logarithms suggest. One call alone does not show that.
    double seen = all.histogram().reachedBy(Math.max(1, HARDLY_ANY * all.weight()));
    return all.weight() < ENOUGH_TO_CONFIRM ? Double.NaN : Math.max(seen, Measure.slowest(all));
  }

  /**
   * A time in force that is above the declared one, and rests on few calls, may come from a
   * warm-up. A call that takes less than this speaks for the declared one then; otherwise it is 0.
   * A declared time that the first calls undercut is in doubt as well.
   */
  public double doubtBelow() {
    if (seemsFaster()) {
      return Math.sqrt(windows.get(LONGEST).mean() * Objects.requireNonNull(stated));
    }
    return settled != null
            && stated != null
            && settled > stated
            && windows.get(LONGEST).weight() < WARM_UP
        ? Math.sqrt(settled * stated)
        : 0;
  }

  /**
   * Whether the times are far below the declared one, and too even for a tail to make up for that.
   */
  private boolean seemsFaster() {
    Window all = windows.get(LONGEST);
    return settled == null
        && stated != null
        && all.weight() >= ENOUGH_TO_DOUBT
        && all.mean() < FAR_FASTER * stated
        && all.levelVariance() < EVEN;
  }

  /**
   * Takes in new samples.
   *
   * @param declared the value that plans use until one is settled, or NaN
   */
  public Estimate absorb(Measure measure, Batch batch, double declared, Age age) {
    Window added = batch.all();
    if (added.weight() == 0) {
      return this;
    }
    long now = Math.max(at, age.now());
    double stretch = stretch(measure);
    double kept = Age.kept(now - at, added.weight() / stretch, age.halfLife());
    Window earlier = windows.get(LONGEST).times(kept);
    List<Window> next = new ArrayList<>();
    for (int k = 0; k < LONGEST; k++) {
      next.add(windows.get(k).times(kept).slide(batch.current().with(Histogram.EMPTY), SIZES[k]));
    }
    next.add(earlier.slide(added, Math.max(SIZES[LONGEST], stretch * USUAL_WEIGHT)));
    // Samples that came evenly over a span have half of it as their mean age.
    double meanAge = (double) (now - at) + (at - since) / 2.0;
    long span = (long) (2 * meanAge * earlier.weight() / (earlier.weight() + added.weight()));
    return new Estimate(
            List.copyOf(next),
            now - span,
            now,
            Double.isNaN(declared) ? null : declared,
            settled,
            settledOn * kept,
            spread,
            streaks.times(kept).plus(measure, batch.current(), earlier),
            shiftedAt,
            age.calls())
        .judge(
            measure,
            batch.current(),
            earlier,
            age.calls() - calls > CALLS_IF_WATCHED * added.weight());
  }

  /**
   * How many times the usual number of samples it remembers. The more they vary, the more it takes
   * to know their mean within 1%. The middle window has a say, so that one freak cannot keep itself
   * from being forgotten.
   */
  private double stretch(Measure measure) {
    double spread =
        Math.min(measure.spread(windows.get(LONGEST)), 3 * measure.spread(windows.get(MIDDLE)));
    return spread > USUAL_SPREAD ? Math.min(LONGEST_STRETCH, spread / USUAL_SPREAD) : 1;
  }

  /** Drops the samples from before a change, if there was one, and settles the values. */
  private Estimate judge(Measure measure, Window batch, Window earlier, boolean watched) {
    Window streak = streaks.shifted(measure, windows.get(LONGEST), settledOn > 0, watched);
    if (streak != null) {
      return follow(measure, streak, batch);
    }
    for (int k = -1; k < LONGEST; k++) {
      Window recent = k < 0 ? batch : windows.get(k);
      boolean comparable = Math.min(recent.weight(), earlier.weight()) >= ENOUGH_TO_CONTRADICT;
      if (comparable && measure.shifted(recent, earlier, k > MIDDLE)) {
        // A window still holds samples from before the change, and a streak does not. But a change
        // that only the long window shows is too small for a streak, which is then chance.
        Window latest = recent.level() < earlier.level() ? streaks.lower() : streaks.higher();
        return latest.weight() >= ENOUGH_TO_CONTRADICT && measure != Measure.SUCCESS && k <= MIDDLE
            ? follow(measure, latest, batch)
            : restart(recent, batch).settle(measure, false);
      }
    }
    return settle(measure, false);
  }

  private Estimate follow(Measure measure, Window streak, Window batch) {
    // A better value would need many samples, but these have overturned those behind the old one.
    boolean overturned = settledOn > 0 && streak.equals(streaks.better(measure));
    return restart(streak, batch).settle(measure, overturned);
  }

  private Estimate restart(Window recent, Window batch) {
    List<Window> next = new ArrayList<>(windows);
    next.replaceAll(
        window -> window.weight() > recent.weight() ? recent.with(Histogram.EMPTY) : window);
    next.set(LONGEST, next.get(LONGEST).with(batch.histogram()));
    double support = Math.min(settledOn, recent.weight());
    return new Estimate(
        List.copyOf(next), since, at, stated, settled, support, null, Streaks.NONE, at, calls);
  }

  private static @Nullable Histogram settle(@Nullable Histogram planned, Histogram seen) {
    boolean changed =
        seen.weight() >= ENOUGH_TO_CONTRADICT
            && (planned == null
                || seen.weight() >= 2 * planned.weight()
                || seen.contradicts(planned));
    return changed ? seen : planned;
  }

  private Estimate settle(Measure measure, boolean overturned) {
    Window all = windows.get(LONGEST);
    Double current = settled != null ? settled : stated;
    double value = measure.value(all, at - since);
    if (all.weight() < ENOUGH_TO_CONTRADICT
        || (current != null && value < current && measure.awaitsTail(all, at - since))) {
      return with(settled, settledOn, streaks);
    }
    // A value is refined when half of the samples are newer than it, which is seldom.
    boolean refined = overturned || (settledOn > 0 && all.weight() >= 2 * settledOn);
    if (current == null
        || measure.contradicts(all, value, current)
        || (refined && measure.refines(all, value, current))) {
      // After a mishap, going straight back saves the steps by which the mean would creep there.
      boolean back = settledOn > 0 && stated != null && measure.agrees(all, value, stated);
      return with(
          back ? stated : Double.valueOf(value),
          back ? 0 : all.weight(),
          streaks.apartFrom(measure, all));
    }
    if (refined) {
      return with(settled, all.weight(), streaks);
    }
    // A confirmed time is expected to improve only a little, so nobody would look at it again.
    boolean confirmed =
        settled == null
            && all.weight() >= ENOUGH_TO_CONFIRM
            && !(measure == Measure.DURATION && seemsFaster());
    return confirmed ? with(current, 0, streaks) : with(settled, settledOn, streaks);
  }

  private Estimate with(@Nullable Double value, double support, Streaks next) {
    Histogram times = settle(spread, windows.get(LONGEST).histogram());
    return new Estimate(windows, since, at, stated, value, support, times, next, shiftedAt, calls);
  }
}
