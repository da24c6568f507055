package org.qosbind.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.qosbind.benchmarks.Sample;
import org.qosbind.benchmarks.Table;
import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Quality;
import org.qosbind.benchmarks.Workflows.Shape;
import org.qosbind.internal.planning.Methods;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/** Section 5.4: one binding from the relaxed policy, against the integer optimum. */
final class OriginalProblem {
  private static final Duration LIMIT = Duration.ofSeconds(40);

  /** For each binding found, the part of the optimum's utility that it lacks. */
  private final Sample plain = new Sample();

  private final Sample repaired = new Sample();
  private int feasible;
  private int undecided;

  private OriginalProblem(Workflows family, int problems) {
    // Where listing serves, it gives the same proof as the integer program, sooner.
    boolean few = Math.pow(family.candidates(), family.tasks()) <= 1e6;
    for (int seed = 0; seed < problems; seed++) {
      Problem problem = family.problem(seed, Experiments.tightness(seed));
      Plan exact = Methods.plan(problem, few ? Method.STATIC : Method.EXACT, LIMIT, -1).plan();
      if (exact instanceof Plan.Solved best) {
        feasible++;
        undecided += best.gap() > 1e-6 ? 1 : 0;
        StaticBindings.derived(problem, seed).ifPresent(found -> plain.add(lack(found, best)));
        StaticBindings.repaired(problem, seed).ifPresent(found -> repaired.add(lack(found, best)));
      } else if (!((Plan.Infeasible) exact).proved()) {
        undecided++;
      }
    }
  }

  private static double lack(Plan.Solved found, Plan.Solved best) {
    double lack = 1 - found.utility() / best.utility();
    if (lack < -1e-6 - best.gap() / best.utility()) {
      throw new IllegalStateException("A binding beats the proven optimum by " + -lack);
    }
    return Math.max(0, lack);
  }

  static Table run(Path folder, int problems, int mostTasks) throws IOException {
    Table table =
        new Table(
            "The original problem",
            "QoS",
            "Size",
            "With a binding",
            "Unproved",
            "Plain: found",
            "Mean loss",
            "Repaired: found",
            "Mean loss",
            "Worst loss");
    Plot plot = new Plot("Problems in which a static binding is found, in %", "Setting", false);
    for (Quality quality : Quality.values()) {
      for (int tasks = 5; tasks <= Math.min(10, mostTasks); tasks += 5) {
        for (int candidates : List.of(5, 10)) {
          Workflows family = new Workflows(tasks, candidates, Shape.NESTED, quality, 6, 3);
          OriginalProblem point = new OriginalProblem(family, problems);
          double plain = (double) point.plain.size() / point.feasible;
          double repaired = (double) point.repaired.size() / point.feasible;
          table.row(
              Experiments.name(quality),
              Experiments.size(family),
              point.feasible,
              point.undecided,
              Table.percent(plain, 1),
              Table.percent(point.plain.mean(), 2),
              Table.percent(repaired, 1),
              Table.percent(point.repaired.mean(), 3),
              Table.percent(point.repaired.max(), 2));
          String setting =
              (quality == Quality.CORRELATED ? "corr " : "ind ") + tasks + "x" + candidates;
          plot.add("plain derivation", setting, 100 * plain);
          plot.add("with repair", setting, 100 * repaired);
        }
      }
    }
    plot.write(folder.resolve("static-bindings.svg"));
    return table;
  }
}
