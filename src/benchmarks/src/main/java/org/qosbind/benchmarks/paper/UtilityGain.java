package org.qosbind.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.qosbind.benchmarks.Sample;
import org.qosbind.benchmarks.Table;
import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Quality;
import org.qosbind.benchmarks.Workflows.Shape;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.paper.StaticBindings;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/** Section 5.3: what mixing gains over the best binding, and how often it keeps a bound. */
final class UtilityGain {
  private final Sample gains = new Sample();
  private final Sample[] kept = {new Sample(), new Sample(), new Sample()};
  private int onlyMixed;

  private UtilityGain(Workflows family, int problems, double tightness) {
    for (int seed = 0; seed < problems; seed++) {
      Problem problem = family.problem(seed, tightness);
      if (Planner.plan(problem) instanceof Plan.Solved mixed) {
        Optional<Plan.Solved> best = StaticBindings.best(problem);
        best.ifPresent(binding -> gains.add(mixed.utility() / binding.utility()));
        onlyMixed += best.isEmpty() ? 1 : 0;
        for (int c = 0; c < kept.length; c++) {
          Constraint constraint = problem.goals().constraints().get(c);
          kept[c].add(kept(problem, constraint, mixed.policy(), new HashMap<>()));
        }
      }
    }
  }

  static Table run(Path folder, int problems) throws IOException {
    Table table =
        new Table(
            "Utility and constraint satisfaction",
            "QoS",
            "Tightness",
            "With a binding",
            "With a mix only",
            "Mean utility",
            "Highest",
            "Time kept",
            "Cost kept",
            "Availability kept");
    Plot utility = new Plot("Utility, in % of the best static binding's", "Tightness", true);
    Plot satisfaction = new Plot("Executions that keep a constraint, in %", "Tightness", true);
    for (Quality quality : Quality.values()) {
      String name = Experiments.name(quality);
      Workflows family = new Workflows(5, 5, Shape.NESTED, quality, 6, 3);
      for (int step = 0; step < 9; step++) {
        String tightness = Table.percent(Experiments.tightness(step), 0);
        UtilityGain point = new UtilityGain(family, problems, Experiments.tightness(step));
        table.row(
            name,
            tightness,
            point.gains.size(),
            point.onlyMixed,
            Table.percent(point.gains.mean(), 1),
            Table.percent(point.gains.max(), 0),
            Table.percent(point.kept[0].mean(), 0),
            Table.percent(point.kept[1].mean(), 0),
            Table.percent(point.kept[2].mean(), 0));
        utility.add(name + ", mean", tightness, 100 * point.gains.mean());
        utility.add(name + ", highest", tightness, 100 * point.gains.max());
        double all = Arrays.stream(point.kept).mapToDouble(Sample::mean).average().orElseThrow();
        satisfaction.add(name, tightness, 100 * all);
      }
    }
    utility.write(folder.resolve("utility-by-tightness.svg"));
    satisfaction.write(folder.resolve("constraint-satisfaction.svg"));
    return table;
  }

  /** The probability that a combination of the policy keeps the bound, given the first picks. */
  private static double kept(
      Problem problem, Constraint constraint, Policy policy, Map<String, Candidate> picks) {
    if (picks.size() == problem.tasks().size()) {
      double value =
          Workflows.value(
              problem, constraint, task -> Objects.requireNonNull(picks.get(task.id())));
      return constraint.excess(value) <= 1e-9 * constraint.bound() ? 1 : 0;
    }
    Task task = problem.tasks().get(picks.size());
    double kept = 0;
    for (Candidate candidate : task.candidates()) {
      double share = policy.share(task.id(), candidate.id());
      if (share > 0) {
        picks.put(task.id(), candidate);
        kept += share * kept(problem, constraint, policy, picks);
        picks.remove(task.id());
      }
    }
    return kept;
  }
}
