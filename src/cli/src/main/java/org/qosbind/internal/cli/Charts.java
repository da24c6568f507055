package org.qosbind.internal.cli;

import static org.qosbind.internal.cli.Markup.element;
import static org.qosbind.internal.cli.Markup.text;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.Profile;
import org.qosbind.internal.report.Review;

/** The charts of the HTML report. Names stand in HTML beside a chart, where they can wrap. */
final class Charts {
  /** As many as report.css has. */
  private static final int COLOURS = 6;

  private static final int MOST_LABELS = 25;

  private Charts() {}

  /** A stacked bar for each task. */
  static String shares(Policy policy) {
    StringBuilder rows = new StringBuilder();
    for (String task : policy.shares().keySet()) {
      StringBuilder bar = new StringBuilder();
      StringBuilder legend = new StringBuilder();
      double left = 0;
      int count = 0;
      for (Map.Entry<String, Double> share : policy.of(task).entrySet()) {
        String colour = "c" + count++ % COLOURS;
        String label = share.getKey() + " " + Wording.percent(share.getValue());
        bar.append(
            element(
                "rect",
                text("title", label),
                "x",
                left,
                "width",
                share.getValue(),
                "height",
                1,
                "class",
                colour));
        legend.append(key(colour, label));
        left += share.getValue();
      }
      rows.append(text("div", task))
          .append(
              element(
                  "svg",
                  bar,
                  "viewBox",
                  "0 0 1 1",
                  "preserveAspectRatio",
                  "none",
                  "aria-hidden",
                  true))
          .append(element("div", legend));
    }
    return element("div", rows, "class", "shares");
  }

  /** A histogram for each column of one constraint, on the same axes, with the bound. */
  static String distributions(List<Review.Figures> columns) {
    List<List<Profile.Bin>> series =
        columns.stream()
            .map(f -> f.profile() == null ? List.<Profile.Bin>of() : f.profile().histogram())
            .toList();
    List<Profile.Bin> all = series.stream().flatMap(List::stream).toList();
    if (all.isEmpty()) {
      return "";
    }
    Constraint constraint = columns.get(0).constraint();
    DoubleStream edges =
        all.stream().flatMapToDouble(b -> DoubleStream.of(b.from(), b.to(), constraint.bound()));
    Plot.Axis across = Plot.Axis.around(label(constraint.attribute()), edges);
    double most = all.stream().mapToDouble(Profile.Bin::share).max().orElseThrow();
    StringBuilder figure = new StringBuilder();
    for (int k = 0; k < series.size(); k++) {
      String name = Tables.COLUMNS.get(k);
      Plot plot =
          new Plot(across, new Plot.Axis(name + ", % of instances", 0, 105 * most), 520, 170);
      for (Profile.Bin bin : series.get(k)) {
        if (bin.share() > 0) {
          plot.add(bar(plot, bin, "c" + k));
        }
      }
      double bound = plot.x(constraint.bound());
      plot.line(bound, Plot.TOP, bound, plot.bottom(), "bound");
      figure.append(plot.svg("Distribution of " + constraint.attribute().name() + ": " + name));
    }
    String caption =
        "Dashed: the bound, " + Wording.value(constraint.attribute(), constraint.bound());
    return element("figure", figure + text("figcaption", caption));
  }

  /** Even a rare or a single value stays visible. */
  private static String bar(Plot plot, Profile.Bin bin, String colour) {
    double width = Math.max(3, plot.x(bin.to()) - plot.x(bin.from()) - 1);
    double height = Math.max(1, plot.bottom() - plot.y(100 * bin.share()));
    String title =
        Wording.number(bin.from())
            + " to "
            + Wording.number(bin.to())
            + ": "
            + Wording.percent(bin.share());
    double left = plot.x((bin.from() + bin.to()) / 2) - width / 2;
    return element(
        "rect",
        text("title", title),
        "x",
        left,
        "y",
        plot.bottom() - height,
        "width",
        width,
        "height",
        height,
        "class",
        colour);
  }

  static String frontier(Frontier frontier) {
    double[] xs = means(frontier, frontier.x());
    double[] ys = means(frontier, frontier.y());
    Plot plot =
        new Plot(
            Plot.Axis.around("mean " + label(frontier.x()), DoubleStream.of(xs)),
            Plot.Axis.around("mean " + label(frontier.y()), DoubleStream.of(ys)),
            760,
            380);
    for (int k = 1; k < xs.length; k++) {
      plot.line(plot.x(xs[k - 1]), plot.y(ys[k - 1]), plot.x(xs[k]), plot.y(ys[k]), "curve");
    }
    for (int k = 0; k < xs.length; k++) {
      String title = text("title", "Point " + (k + 1));
      plot.add(
          element(
              "circle", title, "cx", plot.x(xs[k]), "cy", plot.y(ys[k]), "r", 4, "class", "c0"));
      if (k % (1 + xs.length / MOST_LABELS) == 0) {
        plot.label(String.valueOf(k + 1), plot.x(xs[k]) + 6, plot.y(ys[k]) - 6, "start");
      }
    }
    return element(
        "figure", plot.svg("Frontier of " + frontier.x().name() + " and " + frontier.y().name()));
  }

  private static double[] means(Frontier frontier, Attribute attribute) {
    return frontier.points().stream().mapToDouble(p -> Frontier.mean(p, attribute)).toArray();
  }

  private static String label(Attribute attribute) {
    return attribute.name() + (attribute.equals(Attribute.RESPONSE_TIME) ? " (ms)" : "");
  }

  private static String key(String colour, String label) {
    return text("span", label, "class", "key " + colour) + " ";
  }
}
