package org.qosbind.sample;

import java.io.PrintStream;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.Realised;

/** Prints the plan beside what happened. */
@SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency to copy.
final class Report {
  private static final String SHARES = "  %-8s %-11s %6s %7s %9s %9s %6s %12s";
  private static final String MEANS = "  %-22s %9s %12s";

  private final PrintStream out;

  Report(PrintStream out) {
    this.out = out;
  }

  void goal(ProcessPolicy policy) {
    line("Goal: the lowest cost per order, with times in ms, subject to");
    policy.constraints().forEach(constraint -> line("  %s", constraint.text()));
    policy.warnings().forEach(warning -> line("  Warning: %s", warning));
    out.println();
  }

  void heading(int number, Phase phase) {
    line("%nPhase %d: %s", number, phase.title());
  }

  /** Call this before the next phase changes the providers. */
  void outcome(Phase.Outcome outcome) {
    out.println();
    shares(outcome.policy(), outcome.bestStatic());
    out.println();
    line(MEANS, "Mean per order", "qosbind", "Best static");
    means(outcome, "Cost, billed", "%.4f", Run::meanCost);
    means(outcome, "Time, by the stopwatch", "%.0f ms", Run::meanMillis);
    double limit = outcome.limit().bound();
    line(
        MEANS,
        format("Limit of %.0f ms", limit),
        verdict(outcome.policy(), limit),
        verdict(outcome.bestStatic(), limit));
    double ratio = outcome.policy().meanCost() / outcome.bestStatic().meanCost();
    line(
        "%n  qosbind was billed %.1f%% %s than the best static binding.",
        100 * Math.abs(1 - ratio), ratio <= 1 ? "less" : "more");
    realised(outcome);
  }

  private static String verdict(Run run, double limitMillis) {
    return StaticBinding.keeps(run, limitMillis) ? "kept" : "broken";
  }

  private void realised(Phase.Outcome outcome) {
    Realised realised = outcome.limit().realised();
    line(
        "  The plugin reports %.0f ms +/- %.0f for its last %d orders: %s. The stopwatch has %.0f ms.",
        realised.value(),
        realised.uncertainty(),
        realised.instances(),
        realised.state(),
        outcome.stopwatchMillis());
  }

  void method() {
    line("%nShares and costs come from the providers' own books. The stopwatch runs from");
    line("an order's start to its end, with HTTP and the engine. The plugin measures those");
    line("too and plans with them. A mean counts as kept up to 2%% beyond its limit.");
  }

  private void shares(Run policy, Run bestStatic) {
    line(
        SHARES,
        "Task",
        "Provider",
        "Price",
        "Delay",
        "Planned",
        "Realised",
        "Calls",
        "Best static");
    String previousTask = "";
    for (Provider provider : policy.bills().keySet()) {
      line(
          SHARES,
          provider.task().equals(previousTask) ? "" : provider.task(),
          provider.name(),
          format("%.2f", provider.price()),
          provider.delayMillis() + " ms",
          percent(policy.plannedShare(provider)),
          percent(policy.share(provider)),
          policy.calls(provider),
          percent(bestStatic.share(provider)));
      previousTask = provider.task();
    }
  }

  private void means(Phase.Outcome outcome, String label, String unit, ToDoubleFunction<Run> mean) {
    line(
        MEANS,
        label,
        format(unit, mean.applyAsDouble(outcome.policy())),
        format(unit, mean.applyAsDouble(outcome.bestStatic())));
  }

  private static String percent(double share) {
    return share == 0 ? "-" : format("%.1f%%", 100 * share);
  }

  private void line(String pattern, Object... values) {
    out.println(format(pattern, values));
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
