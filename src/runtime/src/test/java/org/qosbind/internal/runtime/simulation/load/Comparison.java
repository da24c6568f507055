package org.qosbind.internal.runtime.simulation.load;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** The plugin against its rivals in one set-up, as means over seeds. */
record Comparison(Setup.Goal goal, Map<Balancer.Kind, Run.Result> results) {
  static final String HEADER =
      "| Scenario | qosbind | Least outstanding | Peak EWMA | Mean | p99 | Breach | Over the best rival within the bound |\n|---|---|---|---|---|---|---|---|\n";

  static Comparison of(Setup setup, long... seeds) {
    Map<Balancer.Kind, Run.Result> results = new EnumMap<>(Balancer.Kind.class);
    for (Balancer.Kind kind : Balancer.Kind.values()) {
      List<Run.Result> runs =
          LongStream.of(seeds).mapToObj(seed -> new Run(setup, kind, seed).finish()).toList();
      results.put(
          kind,
          new Run.Result(
              mean(runs, Run.Result::mean),
              mean(runs, Run.Result::p99),
              mean(runs, Run.Result::cost),
              runs.stream().mapToInt(Run.Result::failed).sum(),
              List.of()));
    }
    return new Comparison(setup.goal(), results);
  }

  private static double mean(List<Run.Result> runs, ToDoubleFunction<Run.Result> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }

  Run.Result ours() {
    return results.get(Balancer.Kind.QOSBIND);
  }

  /**
   * Our figure as a multiple of the least among the rivals that keep the constraint; 0 if none
   * does.
   */
  double overBestRival(ToDoubleFunction<Run.Result> figure) {
    return figure.applyAsDouble(ours())
        / results.entrySet().stream()
            .filter(
                each -> each.getKey() != Balancer.Kind.QOSBIND && goal.breach(each.getValue()) <= 0)
            .mapToDouble(each -> figure.applyAsDouble(each.getValue()))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
  }

  String row(String name) {
    StringBuilder row = new StringBuilder("| " + name + " |");
    results
        .values()
        .forEach(
            result ->
                row.append(
                    format(" %.0f / %.0f / %.2f |", result.mean(), result.p99(), result.cost())));
    if (goal.equals(Setup.Goal.FASTEST)) {
      return row
          + format(
              " %.2f | %.2f | | |\n",
              overBestRival(Run.Result::mean), overBestRival(Run.Result::p99));
    }
    double over = overBestRival(goal::objective);
    return row
        + format(
            " | | %.1f%% | %s |\n",
            100 * Math.max(0, goal.breach(ours())),
            over == 0 ? "none keeps it" : format("%.2f", over));
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
