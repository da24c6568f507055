package org.qosbind.internal.estimate;

/**
 * Whether a provider is taken out of use. Times are epoch milliseconds.
 *
 * @param since when this state began; of two states, the later one counts
 * @param until the end of the cool-down
 * @param trips how often it was ejected or failed a probe, without a calm spell between
 */
public record Ejection(boolean ejected, long since, long until, int trips) {
  public static final Ejection NEVER = new Ejection(false, Long.MIN_VALUE, 0, 0);

  public Ejection latest(Ejection other) {
    return other.since > since ? other : this;
  }
}
