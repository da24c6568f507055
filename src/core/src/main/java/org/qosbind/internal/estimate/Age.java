package org.qosbind.internal.estimate;

/**
 * The present, by the two clocks on which samples age: time and calls. Only both together make an
 * estimate old, so it outlasts a weekend, and one of a rarely called provider can grow at all.
 *
 * @param now in epoch milliseconds
 * @param calls how many the provider and its alternatives have had, ever
 * @param halfLife in milliseconds
 */
public record Age(long now, long calls, long halfLife) {
  /** The most time that one new sample lets pass for the older ones. */
  private static final double MILLIS_PER_SAMPLE = 1000;

  /** The part of their weight that samples keep when so many more come after so much time. */
  public static double kept(long elapsed, double samples, long halfLife) {
    return Math.pow(
        2, -Math.min((double) Math.max(0, elapsed), MILLIS_PER_SAMPLE * samples) / halfLife);
  }
}
