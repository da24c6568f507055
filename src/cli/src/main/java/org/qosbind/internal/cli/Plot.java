package org.qosbind.internal.cli;

import static org.qosbind.internal.cli.Markup.element;
import static org.qosbind.internal.cli.Markup.text;

import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.problem.Numbers;

/** An SVG drawing with two labelled axes. Not thread-safe. */
final class Plot {
  static final double TOP = 22;
  private static final double LEFT = 78;

  /** The values that an axis spans, with ticks at round numbers. */
  record Axis(String label, double low, double high) {
    /** With some room at both ends, also around a single value. */
    static Axis around(String label, DoubleStream values) {
      var all = values.summaryStatistics();
      double range = all.getMax() - all.getMin();
      double size = all.getMax() == 0 ? 1 : Math.abs(all.getMax());
      double room = 0.05 * (range > 1e-9 * size ? range : size);
      return new Axis(label, all.getMin() - room, all.getMax() + room);
    }

    double fraction(double value) {
      return (value - low) / (high - low);
    }

    double[] ticks() {
      double least = (high - low) / 6;
      double power = Math.pow(10, Math.floor(Math.log10(least)));
      double step =
          DoubleStream.of(1, 2, 5, 10)
              .map(m -> m * power)
              .filter(s -> s >= least)
              .min()
              .orElse(least);
      double first = Math.ceil(low / step);
      return IntStream.range(0, 7)
          .mapToDouble(k -> (first + k) * step)
          .filter(t -> t <= high)
          .toArray();
    }
  }

  private final StringBuilder svg = new StringBuilder();
  private final Axis across;
  private final Axis up;
  private final int width;
  private final int height;

  Plot(Axis across, Axis up, int width, int height) {
    this.across = across;
    this.up = up;
    this.width = width;
    this.height = height;
    for (double tick : across.ticks()) {
      line(x(tick), TOP, x(tick), bottom(), "grid");
      label(tick(tick), x(tick), bottom() + 15, "middle");
    }
    for (double tick : up.ticks()) {
      line(LEFT, y(tick), x(across.high), y(tick), "grid");
      label(tick(tick), LEFT - 6, y(tick) + 4, "end");
    }
    label(Text.line(across.label, 60), (LEFT + width) / 2, height - 4.0, "middle");
    label(Text.line(up.label, 60), 4, 12, "start");
  }

  private static String tick(double value) {
    String plain = Numbers.rounded(value, 10);
    return plain.length() > 10 ? String.format(Locale.ROOT, "%.4g", value) : plain;
  }

  double x(double value) {
    return LEFT + across.fraction(value) * (width - LEFT - 28);
  }

  double y(double value) {
    return bottom() - up.fraction(value) * (bottom() - TOP);
  }

  double bottom() {
    return height - 38.0;
  }

  void line(double x1, double y1, double x2, double y2, String style) {
    add(element("line", "", "x1", x1, "y1", y1, "x2", x2, "y2", y2, "class", style));
  }

  void label(String label, double x, double y, String anchor) {
    add(text("text", label, "x", x, "y", y, "text-anchor", anchor));
  }

  void add(String markup) {
    svg.append(markup);
  }

  String svg(String description) {
    return element(
        "svg",
        svg,
        "viewBox",
        "0 0 " + width + " " + height,
        "width",
        width,
        "class",
        "plot",
        "role",
        "img",
        "aria-label",
        description);
  }
}
