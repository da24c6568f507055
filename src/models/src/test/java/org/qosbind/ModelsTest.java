package org.qosbind;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelsTest {
  @TempDir Path folder;

  /** A BPMN process without any annotation of its own. */
  private static Models order() {
    String bpmn =
        """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="order">
          <startEvent id="s"/><sequenceFlow id="f" sourceRef="s" targetRef="notify"/>
          <serviceTask id="notify"/>
        </process></definitions>
        """;
    return Models.create()
        .file("order.bpmn", bpmn.getBytes(UTF_8))
        .set("notify", "qos.candidate.fast", "x cost=3 responseTime=50ms")
        .set("notify", "qos.candidate.cheap", "y cost=1 responseTime=150ms");
  }

  private Path sideFile(String text) throws IOException {
    return Files.writeString(folder.resolve("side.qos"), text, UTF_16);
  }

  @Test
  void aResultHoldsThePolicyAndWhatItLeadsTo() {
    Model model =
        order().weight("responseTime", 1).constraint("budget", "mean cost <= 2").read().get(0);
    Result result = model.plan();

    assertThat(model.id()).contains("order");
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.utility()).isCloseTo(0.5, within(1e-6));
    assertThat(result.shares().get("notify").get("fast")).isCloseTo(0.5, within(1e-6));
    assertThat(result.constraints().get("budget").value()).isCloseTo(2, within(1e-6));
    assertThat(result.constraints().get("budget").holds()).isTrue();
  }

  @Test
  void anInfeasibleResultHasNoPolicyAndSaysWhy() {
    Result result = order().constraint("budget", "mean cost <= 0.5").read().get(0).plan();

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThatIllegalStateException().isThrownBy(result::shares).withMessageContaining("budget");
  }

  @Test
  void aSettingReplacesThatOfASideFile() throws IOException {
    Path side =
        sideFile(
            "# goals\r\n\r\n QoS.Weight.responseTime = \"1\" # speed\r\norder.qos.constraint.b=mean cost ≤ 1,5");
    Models models = order().annotations(side);

    assertThat(models.read().get(0).plan().expected().get("cost")).isCloseTo(1.5, within(1e-6));
    models.constraint("b", "mean cost <= 2");
    assertThat(models.read().get(0).plan().expected().get("cost")).isCloseTo(2, within(1e-6));
  }

  @Test
  void aSideFileThatCannotBeAppliedStopsPlanningAndNamesEachLine() throws IOException {
    Path side = sideFile("cost 1\nnotfy.qos.service=a\nqos.weight.cost=1\nqos.weight.Cost=2");
    List<Model> models = order().annotations(side).read();

    assertThat(models).hasSize(1);
    assertThat(models.get(0).plan().status()).isEqualTo(Status.INVALID);
    assertThat(models.get(0).errors().toString())
        .contains(
            "line 1: 'cost 1' is no annotation", "Did you mean 'notify'?", "also given on line 3");
  }

  @Test
  void aBadValueIsReportedAtItsLine() throws IOException {
    assertThat(order().annotations(sideFile("\nqos.weight.cots=1")).read().get(0).errors().get(0))
        .contains("side.qos, line 2, process 'order', qos.weight.cots", "Did you mean 'cost'?");
  }

  @Test
  void aMissingFileDoesNotStopTheOthers() {
    List<Model> models =
        order().file(folder.resolve("none.bpel")).set("x", "qos.service", "a").read();

    assertThat(models)
        .extracting(m -> m.plan().status())
        .containsExactly(Status.SOLVED, Status.INVALID);
  }
}
