package org.qosbind.internal.runtime.simulation;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.qosbind.internal.runtime.simulation.Simulation.Result;

/** All strategies in all scenarios over several seeds, as Markdown tables. */
final class Report {
  /** Nothing was tuned on the seeds from here on. */
  private static final long FIRST_SEED = Long.getLong("simulation.firstSeed", 301);

  private final StringBuilder comparison = new StringBuilder();
  private final StringBuilder worst = new StringBuilder();
  private final StringBuilder outages = new StringBuilder();

  private Report() {}

  static String of(int seeds) {
    Report report = new Report();
    header(
        report.comparison,
        "Goal | Scenario | qosbind | Knowing | Static | Random weights | Lowest latency");
    header(report.worst, "Goal | Scenario | Utility lost | Breach | Worst minute | New policies");
    header(report.outages, "Goal | Scenario | Calls lost | Share back after");
    for (World world : World.values()) {
      for (Scenario scenario : Scenario.values()) {
        report.add(world, scenario, seeds);
      }
    }
    return report.comparison + "\n" + report.worst + "\n" + report.outages;
  }

  private void add(World world, Scenario scenario, int seeds) {
    String row = "| " + label(world) + " | " + label(scenario) + " |";
    Map<Strategy, List<Result>> results = new EnumMap<>(Strategy.class);
    comparison.append(row);
    for (Strategy strategy : Strategy.values()) {
      List<Result> runs =
          LongStream.range(FIRST_SEED, FIRST_SEED + seeds)
              .mapToObj(seed -> Simulation.run(world, scenario, strategy, seed))
              .toList();
      results.put(strategy, runs);
      double breach = mean(runs, run -> Math.max(0, run.breach()));
      comparison.append(format(" %.3f / %.1f%% |", mean(runs, Result::utility), 100 * breach));
    }
    comparison.append('\n');
    List<Result> plugin = results.get(Strategy.PLUGIN);
    List<Result> knowing = results.get(Strategy.KNOWING);
    double lost =
        IntStream.range(0, seeds)
            .mapToDouble(i -> 1 - plugin.get(i).utility() / knowing.get(i).utility())
            .max()
            .orElseThrow();
    worst.append(
        format(
            "%s %.1f%% | %.1f%% | %.1f%% | %.0f |\n",
            row,
            100 * lost,
            100 * most(plugin, Result::breach),
            100 * most(plugin, Result::worstMinute),
            most(plugin, Result::changes)));
    if (scenario.outageSeconds() > 0) {
      outages.append(
          format(
              "%s %.0f | %.0f s |\n",
              row, most(plugin, Result::lostCalls), most(plugin, Result::secondsToReturn)));
    }
  }

  private static void header(StringBuilder table, String titles) {
    table.append("| ").append(titles).append(" |\n|");
    table.append("---|".repeat(titles.split("\\|", -1).length)).append('\n');
  }

  private static double mean(List<Result> runs, ToDoubleFunction<Result> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }

  private static double most(List<Result> runs, ToDoubleFunction<Result> figure) {
    return Math.max(0, runs.stream().mapToDouble(figure).max().orElseThrow());
  }

  private static String label(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
