package org.qosbind.benchmarks.paper;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.qosbind.benchmarks.Sample;
import org.qosbind.benchmarks.Table;
import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Quality;
import org.qosbind.benchmarks.Workflows.Shape;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;

/** Section 5.2: how many candidates of a task get a share. */
final class ChosenServices {
  private ChosenServices() {}

  static Table run(Path folder, int problems, int mostTasks) throws IOException {
    Table table =
        new Table("Chosen services per task", "Attributes", "Size", "Solved", "Mean", "Most");
    Plot plot = new Plot("Chosen services per task", "Tasks x candidates", true);
    for (int attributes : List.of(4, 6)) {
      for (int tasks = 5; tasks <= mostTasks; tasks *= 2) {
        Workflows family =
            new Workflows(
                tasks, 2 * tasks, Shape.NESTED, Quality.INDEPENDENT, attributes, attributes);
        Sample chosen = new Sample();
        for (int seed = 0; seed < problems; seed++) {
          Problem problem = family.problem(seed, Experiments.tightness(seed + 3));
          if (Planner.plan(problem) instanceof Plan.Solved plan) {
            plan.policy().shares().values().forEach(shares -> chosen.add(shares.size()));
          }
        }
        String size = Experiments.size(family);
        table.row(
            attributes,
            size,
            chosen.size() / tasks,
            Table.number(chosen.mean(), 2),
            Table.number(chosen.max(), 0));
        plot.add("mean, " + attributes + " attributes", size, chosen.mean());
        plot.add("most, " + attributes + " attributes", size, chosen.max());
      }
    }
    plot.write(folder.resolve("chosen-services.svg"));
    return table;
  }
}
