package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.cli.Run.BY_SERVICE;
import static org.qosbind.internal.cli.Run.FILES;
import static org.qosbind.internal.cli.Run.NOTIFY;
import static org.qosbind.internal.cli.Run.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
  @TempDir Path folder;

  private String changed(String name, String from, String to) throws IOException {
    String model = Files.readString(Path.of(NOTIFY)).replace(from, to);
    return Files.writeString(folder.resolve(name), model).toString();
  }

  @Test
  void aMeanHalfwayBetweenTwoCandidatesSplitsTheCallsEvenly() throws IOException {
    Run run = run("plan", "--json", NOTIFY);

    JsonNode outcome = run.entries().get(0);
    assertThat(run.code()).isZero();
    assertThat(outcome.get("id").asText()).isEqualTo("order");
    assertThat(outcome.at("/tasks/notify/policy/fast").asDouble()).isCloseTo(0.5, within(1e-6));
    assertThat(outcome.at("/tasks/notify/policy/cheap").asDouble()).isCloseTo(0.5, within(1e-6));
    assertThat(outcome.at("/tasks/notify/visits").asDouble()).isEqualTo(1);
    assertThat(outcome.at("/expected/responseTime").asDouble()).isCloseTo(100, within(1e-4));
    assertThat(outcome.get("solveMillis").isNumber()).isTrue();
  }

  @Test
  void aCapacityBoundsAShareOnceARateIsStated() throws IOException {
    String model = changed("full.bpmn", "cost=0.01", "cost=0.01 capacity=600/min");

    JsonNode unbound = run("plan", "--json", model).entries().get(0);
    JsonNode outcome =
        run("plan", "--json", model, "--set", "order.qos.arrivalRate=50/s").entries().get(0);

    assertThat(unbound.get("warnings").toString()).contains("qos.arrivalRate");
    assertThat(outcome.at("/tasks/notify/policy/cheap").asDouble()).isCloseTo(0.2, within(1e-6));
    assertThat(outcome.at("/capacities/0/used").asDouble()).isCloseTo(10, within(1e-4));
  }

  @Test
  void aBpelFileNeedsOnlyACatalogAndTakesTheRestFromASideFileAndOptions() throws IOException {
    String plain = "plan --json " + FILES + "loan.bpel --catalog " + FILES + "loan.csv";
    String stated = plain + " --annotations " + FILES + "loan.qos --set large.qos.probability=10%";

    JsonNode byDefault = run(plain.split(" ", -1)).entries().get(0);
    JsonNode outcome = run(stated.split(" ", -1)).entries().get(0);

    assertThat(byDefault.at("/tasks/notify/visits").asDouble()).isCloseTo(2, within(1e-9));
    assertThat(outcome.at("/tasks/notify/visits").asDouble()).isCloseTo(1.24, within(1e-9));
    assertThat(outcome.at("/tasks/assess/visits").asDouble()).isCloseTo(0.1, within(1e-9));
  }

  @Test
  void anOptionReplacesTheModelsOwnAnnotation() throws IOException {
    Run run = run("plan", "--json", NOTIFY, "--constraint", "quick=mean responseTime <= 125");

    assertThat(run.entries().at("/0/tasks/notify/policy/fast").asDouble())
        .isCloseTo(0.25, within(1e-6));
  }

  @Test
  void aBadOptionIsNamedInItsError() {
    assertThat(run("plan", NOTIFY, "--weight", "cots=1").out())
        .contains("--weight", "Did you mean 'cost'?");
    Run nameless = run("plan", NOTIFY, "--constraint", "mean cost <= 2");
    assertThat(nameless.code()).isEqualTo(2);
    assertThat(nameless.err()).contains("needs a name");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "long-run-1",
        "long-run-2",
        "long-run-3",
        "long-run-4",
        "long-run-5",
        "long-run-6",
        "long-run-7",
        "long-run-8",
        "share-limits-21",
        "share-limits-22",
        "share-limits-23"
      })
  void anExampleReachesItsKnownOptimum(String name) throws IOException {
    String known = Files.readString(Path.of(FILES, "examples/expected.json"));
    JsonNode expected = new ObjectMapper().readTree(known).get(name + ".bpmn");

    Run run = run("plan", "--json", FILES + "examples/" + name + ".bpmn");

    JsonNode outcome = run.entries().get(0);
    assertThat(outcome.get("status")).as(run.out()).isEqualTo(expected.get("status"));
    assertThat(outcome.path("utility").asDouble())
        .isCloseTo(expected.path("utility").asDouble(), within(1e-6));
  }

  @Test
  void tablesShowThePolicyItsMeansAndItsConstraints() {
    assertThat(run("plan", NOTIFY).out())
        .isEqualToNormalizingNewlines(
            """
            src/test/resources/notify.bpmn, process 'order': solved, utility 0.5

              Task    Visits  Candidate  Share  Endpoint
              notify       1  fast         50%  https://fast.example/sms
                              cheap        50%  https://cheap.example/sms

              Attribute     Weight  Expected
              cost            100%      0.02
              responseTime      0%    100 ms

              Constraint  Bound                     Planned
              quick       mean responseTime <= 100   100 ms
            """);
  }

  @Test
  void anInfeasibleProcessExitsWithOneAndNamesItsConstraint() throws IOException {
    Run run = run("plan", "--json", changed("tight.bpmn", "100ms", "10ms"), NOTIFY);

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.entries().findValuesAsText("status")).containsExactly("infeasible", "solved");
    assertThat(run.entries().at("/0/errors/0").asText())
        .contains("tight.bpmn, process 'order', qos.constraint.quick: ");
  }

  @Test
  void badFilesDoNotStopTheRest() throws IOException {
    Run run =
        run(
            "plan",
            "--json",
            folder.resolve("absent.bpmn").toString(),
            folder.toString(),
            Files.writeString(folder.resolve("empty.bpmn"), "").toString(),
            changed("typo.bpmn", "qos.candidate", "qos.canditate"),
            changed("tight.bpmn", "100ms", "10ms"),
            NOTIFY);

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.entries().findValuesAsText("status"))
        .containsExactly("invalid", "invalid", "invalid", "invalid", "infeasible", "solved");
    assertThat(run.entries().at("/0/errors/0").asText()).contains("absent.bpmn", "no such file");
  }

  @Test
  void aModelWithoutAnnotationsHasNoEntryAndANoteOnStandardError() throws IOException {
    Run run = run("plan", "--json", changed("plain.bpmn", "qos.", "other."));

    assertThat(run.code()).isZero();
    assertThat(run.entries()).isEmpty();
    assertThat(run.err()).contains("plain.bpmn: nothing to plan");
  }

  @Test
  void aCatalogSuppliesTheCandidates() throws IOException {
    Run run = run("plan", "--json", "--catalog", FILES + "catalog.csv", BY_SERVICE);

    assertThat(run.entries().at("/0/tasks/notify/policy/fast").asDouble())
        .isCloseTo(0.5, within(1e-6));
  }

  @Test
  void aMissingCatalogStopsOnlyTheProcessesThatNeedIt() throws IOException {
    Run run = run("plan", "--json", "--catalog", "absent.csv", BY_SERVICE, NOTIFY);

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.entries().findValuesAsText("status"))
        .containsExactly("invalid", "invalid", "solved");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plan", "plan --jsn x.bpmn", "plot x.bpmn", ""})
  void wrongUsageExitsWithTwoAndLeavesStandardOutputEmpty(String line) {
    Run run = run(line.isEmpty() ? new String[0] : line.split(" "));

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).isNotEmpty();
  }
}
