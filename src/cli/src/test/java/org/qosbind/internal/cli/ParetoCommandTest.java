package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.cli.Run.FILES;
import static org.qosbind.internal.cli.Run.NOTIFY;
import static org.qosbind.internal.cli.Run.loan;
import static org.qosbind.internal.cli.Run.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParetoCommandTest {
  @Test
  void twoCandidatesGiveEvenlySpacedMixesWithTheModelsUtility() throws IOException {
    Run run = run("pareto", "--json", "--points", "5", NOTIFY);

    assertThat(run.entries().at("/0/points")).hasSize(5);
    assertThat(run.number("/points/1/tasks/notify/policy/fast")).isCloseTo(0.25, within(1e-6));
    assertThat(run.number("/points/1/expected/responseTime")).isCloseTo(125, within(1e-4));
    assertThat(run.number("/points/1/utility")).isCloseTo(0.75, within(1e-6));
    assertThat(run.entries().at("/0/warnings/0").asText()).contains("'quick'");
  }

  @Test
  void aCandidateThatIsBestInBothGivesOnePoint() throws IOException {
    Run run = run("pareto", "--json", NOTIFY, "--candidate", "notify.fast.cost=0.01");

    assertThat(run.entries().at("/0/points")).hasSize(1);
    assertThat(run.number("/points/0/tasks/notify/policy/fast")).isEqualTo(1);
  }

  @Test
  void eachPointGivesUpOneAttributeForTheOtherAndKeepsThePromise() throws IOException {
    JsonNode points =
        run(
                "pareto",
                "--json",
                "--between",
                "availability,cost",
                "--points",
                "6",
                FILES + "examples/per-instance-13.bpmn")
            .entries()
            .at("/0/points");

    assertThat(points).hasSize(6);
    for (int k = 1; k < points.size(); k++) {
      for (String mean : List.of("/expected/availability", "/expected/cost")) {
        assertThat(points.get(k).at(mean).asDouble())
            .isLessThan(points.get(k - 1).at(mean).asDouble());
      }
      assertThat(points.get(k).at("/constraints/k0/value").asDouble()).isBetween(1.0, 945.191);
      assertThat(points.get(k).get("bindings")).isNotEmpty();
    }
  }

  @Test
  void csvHasARowForEachShare() {
    assertThat(run("pareto", "--csv", "--points", "3", NOTIFY).out().replace(FILES, ""))
        .isEqualTo(
            """
            file,process,point,cost,responseTime,utility,binding,task,candidate,share
            notify.bpmn,order,1,0.01,150,1,,notify,cheap,1
            notify.bpmn,order,2,0.02,100,0.5,,notify,fast,0.5
            notify.bpmn,order,2,0.02,100,0.5,,notify,cheap,0.5
            notify.bpmn,order,3,0.03,50,0,,notify,fast,1
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"cost,cots|Did you mean", "cost,COST|two different", "cost,throughput|has no"})
  void anAxisThatCannotBeUsedIsBadInput(String axes, String cause) {
    Run run = loan("pareto", "--between", axes);

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).contains(cause);
  }
}
