package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.cli.Run.FILES;
import static org.qosbind.internal.cli.Run.NOTIFY;
import static org.qosbind.internal.cli.Run.loan;
import static org.qosbind.internal.cli.Run.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnalyzeCommandTest {
  @ParameterizedTest
  @ValueSource(ints = {12, 13, 14})
  void aPerInstanceExampleReachesItsKnownOptima(int number) throws IOException {
    String name = "per-instance-" + number + ".bpmn";
    JsonNode known =
        new ObjectMapper().readTree(Path.of(FILES, "examples/expected.json").toFile()).get(name);

    Run run = run("analyze", "--json", FILES + "examples/" + name);

    assertThat(run.number("/utility")).isCloseTo(known.get("utility").asDouble(), within(0.005));
    assertThat(run.number("/staticUtility"))
        .isCloseTo(known.get("staticUtility").asDouble(), within(0.005));
    assertThat(run.number("/gap")).isLessThan(0.005);
    assertThat(run.number("/constraints/k0/kept")).isEqualTo(1);
    assertThat(run.number("/static/constraints/k0/worstDeviation")).isZero();
    assertThat(
            run.entries().at("/0/bindings").findValues("share").stream()
                .mapToDouble(JsonNode::asDouble)
                .sum())
        .isCloseTo(1, within(1e-9));
  }

  @Test
  void theInfeasibleExampleIsProvedSo() throws IOException {
    Run run = run("plan", "--json", FILES + "examples/per-instance-11.bpmn");

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.entries().at("/0/proved").asBoolean()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"static", "exact", "tighten", "penalise", "combined"})
  void everyMethodKeepsThePromiseAndReportsItsRounds(String method) throws IOException {
    Run run =
        run(
            "plan",
            "--json",
            NOTIFY,
            "--method",
            method,
            "--time-limit",
            "1min",
            "--constraint",
            "quick=always responseTime <= 100");

    assertThat(run.number("/tasks/notify/policy/fast")).isCloseTo(1, within(1e-9));
    assertThat(run.number("/rounds")).isPositive();
    assertThat(run.entries().at("/0/method").asText()).isEqualTo(method);
  }

  @Test
  void anEvenMixKeepsAMeanInHalfOfTheInstancesAndTheStaticBindingInAll() throws IOException {
    Run run = run("analyze", "--json", NOTIFY);

    assertThat(run.number("/constraints/quick/kept")).isCloseTo(0.5, within(1e-9));
    assertThat(run.number("/constraints/quick/keptError")).isZero();
    assertThat(run.number("/constraints/quick/worstDeviation")).isEqualTo(50);
    assertThat(run.number("/constraints/quick/quantiles/0.9")).isEqualTo(150);
    assertThat(run.number("/constraints/quick/shadowPrice")).isCloseTo(0.01, within(1e-8));
    assertThat(run.number("/static/constraints/quick/kept")).isEqualTo(1);
    assertThat(run("analyze", NOTIFY).out()).containsPattern("Instances that keep it +50% +100%");
  }

  @Test
  void aPromiseIsPricedByWhatALooserBoundBringsWithinReach() throws IOException {
    Run run = run("analyze", "--json", NOTIFY, "--constraint", "quick=always responseTime <= 145");

    assertThat(run.number("/constraints/quick/loosenedTo")).isEqualTo(152.25);
    assertThat(run.number("/constraints/quick/shadowPrice")).isCloseTo(1 / 7.25, within(1e-6));
  }

  @Test
  void anAverageIsSampledWithAnErrorBarAndRepeatsWithItsSeed() throws IOException {
    Function<String, Run> seeded =
        seed ->
            run(
                "analyze",
                "--json",
                NOTIFY,
                "--seed",
                seed,
                "--constraint",
                "liked=mean reputation >= 3",
                "--candidate",
                "notify.fast.reputation=5",
                "--candidate",
                "notify.cheap.reputation=2");
    String kept = "/constraints/liked/kept";

    Run run = seeded.apply("7");

    assertThat(run.number(kept + "Error")).isCloseTo(0.0044, within(1e-4));
    assertThat(run.number(kept))
        .isCloseTo(0.5, within(0.009))
        .isEqualTo(seeded.apply("7").number(kept))
        .isNotEqualTo(seeded.apply("8").number(kept));
  }

  @Test
  void theShadowPriceOfAMeanBesideAPromisePredictsAWhatIf() throws IOException {
    String model = FILES + "examples/per-instance-13.bpmn";
    Run stated = run("analyze", "--json", model);
    Run looser = run("plan", "--json", model, "--constraint", "k1=mean cost <= 0.161185");

    double slope = (looser.number("/utility") - stated.number("/utility")) / 1e-4;

    assertThat(stated.number("/constraints/k1/shadowPrice"))
        .isPositive()
        .isCloseTo(slope, within(0.01 * slope));
  }

  @Test
  void anUnknownValueGivesNoFiguresOfInstances() throws IOException {
    Run run = run("analyze", "--json", NOTIFY, "--constraint", "up=mean availability >= 90%");

    assertThat(run.number("/constraints/up/shadowPrice")).isZero();
    assertThat(run.entries().at("/0/constraints/up").has("kept")).isFalse();
  }

  @Test
  void aMissingStaticBindingIsNoFailure() throws IOException {
    Run run = run("analyze", "--json", NOTIFY, "--constraint", "budget=mean cost <= 0.025");

    assertThat(run.code()).isZero();
    assertThat(run.entries().at("/0/static/status").asText()).isEqualTo("infeasible");
  }

  @Test
  void bpelIsAnalysedAndExportedToo() throws IOException {
    assertThat(loan("analyze", "--json").number("/constraints/budget/kept"))
        .isStrictlyBetween(0.0, 1.0);
    assertThat(loan("export").out()).contains("ROWS", "ENDATA");
    assertThat(loan("export", "--format", "lp").out()).containsIgnoringCase("maximize");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plan --method best",
        "plan --time-limit 0",
        "analyze --time-limit soon",
        "plan --candidate fast=1",
        "pareto --points 1",
        "pareto --between cost",
        "pareto --csv --json",
        "export --format xls",
        "export --process other",
        "export --weight cots=1"
      })
  void aBadOptionExitsWithTwoAndLeavesStandardOutputEmpty(String line) {
    Run run = run((line + " " + NOTIFY).split(" "));

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).isNotEmpty().doesNotContain("Exception");
  }
}
