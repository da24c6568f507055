package org.qosbind.internal.runtime.realised;

/** Sums over samples. Stored as JSON, so its components' names are a format. */
public record Moments(double count, double sum, double squares) {
  public static final Moments NONE = new Moments(0, 0, 0);

  public Moments plus(double value) {
    return new Moments(count + 1, sum + value, squares + value * value);
  }

  public Moments plus(Moments other) {
    return new Moments(count + other.count, sum + other.sum, squares + other.squares);
  }

  public Moments times(double factor) {
    return new Moments(count * factor, sum * factor, squares * factor);
  }

  /** NaN without a sample. */
  public double mean() {
    return sum / count;
  }

  /** The standard deviation of one sample; 0 with fewer than two. */
  public double deviation() {
    return count < 2 ? 0 : Math.sqrt(Math.max(0, squares - sum * mean()) / (count - 1));
  }

  /** The standard error of the mean. */
  public double error() {
    return deviation() / Math.sqrt(count);
  }
}
