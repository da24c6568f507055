package org.qosbind.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.qosbind.internal.problem.Numbers;

/**
 * A chart over named positions, as SVG. Its texts are the experiments' own and need no escaping.
 */
final class Plot {
  private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#7a4fa3");
  private static final int LEFT = 60;
  private static final int RIGHT = 620;
  private static final int TOP = 70;
  private static final int BOTTOM = 290;

  private final String title;
  private final String axis;
  private final List<String> positions = new ArrayList<>();
  private final Map<String, Map<String, Double>> series = new LinkedHashMap<>();
  private final boolean joined;

  /** With {@code joined}, lines connect the points of a series. */
  Plot(String title, String axis, boolean joined) {
    this.title = title;
    this.axis = axis;
    this.joined = joined;
  }

  /** Adds a point, unless its value is NaN. */
  void add(String name, String position, double value) {
    if (!positions.contains(position)) {
      positions.add(position);
    }
    if (Double.isFinite(value)) {
      series.computeIfAbsent(name, key -> new LinkedHashMap<>()).put(position, value);
    }
  }

  void write(Path file) throws IOException {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    series.values().forEach(points -> points.values().forEach(all::accept));
    double least = all.getCount() == 0 ? 0 : all.getMin();
    double span = Math.max(0.1, all.getMax() - least);
    double power = Math.pow(10, Math.floor(Math.log10(span / 6)));
    double step =
        power * DoubleStream.of(1, 2, 5).filter(f -> f * power >= span / 6).findFirst().orElse(10);
    double low = step * Math.floor(least / step + 1e-6);
    int ticks = Math.max(1, (int) Math.ceil((least + span - low) / step - 1e-6));
    DoubleUnaryOperator y = value -> BOTTOM - (BOTTOM - TOP) * (value - low) / (ticks * step);
    StringBuilder svg = new StringBuilder();
    svg.append("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 640 340' width='640'");
    svg.append(" font-family='sans-serif' font-size='11'>\n<title>" + title + "</title>\n");
    svg.append("<rect width='640' height='340' fill='white'/>\n");
    svg.append("<text x='20' y='24' font-size='14' font-weight='bold'>" + title + "</text>\n");
    for (int tick = 0; tick <= ticks; tick++) {
      double at = y.applyAsDouble(low + tick * step);
      svg.append(format("<path d='M%d %.1fH%d' stroke='#ddd'/>\n", LEFT, at, RIGHT));
      svg.append(text(LEFT - 6, at + 4, "end", Numbers.rounded(low + tick * step, 6)));
    }
    positions.forEach(position -> svg.append(text(x(position), BOTTOM + 18, "middle", position)));
    svg.append(text((LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", axis));
    int index = 0;
    for (Map.Entry<String, Map<String, Double>> line : series.entrySet()) {
      String colour = COLOURS.get(index % COLOURS.size());
      double key = 26 + 152 * index++;
      svg.append(dot(key, 44, colour)).append(text(key + 9, 48, "start", line.getKey()));
      StringBuilder points = new StringBuilder();
      for (Map.Entry<String, Double> point : line.getValue().entrySet()) {
        double at = y.applyAsDouble(point.getValue());
        points.append(format("%.1f,%.1f ", x(point.getKey()), at));
        svg.append(dot(x(point.getKey()), at, colour));
      }
      if (joined) {
        svg.append(format("<polyline points='%s' fill='none' stroke='%s'/>\n", points, colour));
      }
    }
    Files.writeString(file, svg.append("</svg>\n"));
  }

  private double x(String position) {
    return LEFT + (RIGHT - LEFT) * (positions.indexOf(position) + 0.5) / positions.size();
  }

  private static String dot(double x, double y, String colour) {
    return format("<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>\n", x, y, colour);
  }

  private static String text(double x, double y, String anchor, String text) {
    return format("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
