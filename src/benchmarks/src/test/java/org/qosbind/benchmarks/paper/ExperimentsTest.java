package org.qosbind.benchmarks.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qosbind.benchmarks.Workflows;
import org.qosbind.benchmarks.Workflows.Quality;
import org.qosbind.benchmarks.Workflows.Shape;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;

class ExperimentsTest {
  @Test
  void aTinyRunGivesEveryTableAndPlot(@TempDir Path folder) throws Exception {
    List<String> tables = new ArrayList<>();

    Experiments.run(folder, 3, 5, table -> tables.add(table.toString()));

    assertThat(tables).hasSize(4).noneMatch(table -> table.contains("NaN"));
    assertThat(tables.get(2)).contains("| independent | 5 x 5 | 3 | 0 |");
    assertThat(folder.toFile().listFiles()).hasSize(4);
    for (var file : folder.toFile().listFiles()) {
      var svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file);
      assertThat(svg.getElementsByTagName("circle").getLength()).isGreaterThan(4);
    }
  }

  @Test
  void aSeedFixesTheProblem() {
    Workflows family = new Workflows(8, 4, Shape.NESTED, Quality.CORRELATED, 6, 3);
    assertThat(family.problem(1, 0.5))
        .isEqualTo(family.problem(1, 0.5))
        .isNotEqualTo(family.problem(2, 0.5));
  }

  @Test
  void theTightestBoundIsTheBestValueWithinReach() {
    Workflows family = new Workflows(8, 4, Shape.NESTED, Quality.INDEPENDENT, 2, 1);
    assertThat(Planner.plan(family.problem(1, 1))).isInstanceOf(Plan.Solved.class);
    assertThat(Planner.plan(family.problem(1, 1.01))).isInstanceOf(Plan.Infeasible.class);
  }
}
