package org.qosbind.internal.estimate;

import java.util.Objects;

/**
 * Weighted sums over samples. Each sample has a value, whose mean is wanted, and a level, in which
 * changes are sought: the logarithm for a time, else the value itself.
 *
 * @param histogram of the values, if they are times and the window keeps one
 */
public record Window(
    double weight,
    double sum,
    double squares,
    double levels,
    double levelSquares,
    Histogram histogram) {
  public static final Window EMPTY = new Window(0, 0, 0, 0, 0, Histogram.EMPTY);

  public Window {
    // Stored windows may have none.
    histogram = Objects.requireNonNullElse(histogram, Histogram.EMPTY);
  }

  static Window of(double value, double level) {
    return new Window(1, value, value * value, level, level * level, Histogram.EMPTY);
  }

  Window with(Histogram changed) {
    return new Window(weight, sum, squares, levels, levelSquares, changed);
  }

  public Window plus(Window other) {
    return new Window(
        weight + other.weight,
        sum + other.sum,
        squares + other.squares,
        levels + other.levels,
        levelSquares + other.levelSquares,
        histogram.plus(other.histogram));
  }

  /** Without some of its samples. It keeps its histogram. */
  Window minus(Window part) {
    return plus(part.with(Histogram.EMPTY).times(-1));
  }

  Window times(double factor) {
    return new Window(
        weight * factor,
        sum * factor,
        squares * factor,
        levels * factor,
        levelSquares * factor,
        histogram.times(factor));
  }

  /** Adds newer samples, and fades the older ones so that all weigh at most {@code size}. */
  Window slide(Window newer, double size) {
    double room = Math.max(0, size - newer.weight);
    return (weight > room ? times(room / weight) : this).plus(newer);
  }

  /** Needs a weight above 0, as do the other statistics. */
  double mean() {
    return sum / weight;
  }

  double variance() {
    return Math.max(0, squares / weight - mean() * mean());
  }

  double level() {
    return levels / weight;
  }

  double levelVariance() {
    return Math.max(0, levelSquares / weight - level() * level());
  }
}
