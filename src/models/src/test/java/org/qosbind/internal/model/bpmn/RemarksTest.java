package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.graph.Remark;

class RemarksTest {
  @Test
  void allMistakesAreReportedAtOnce() {
    Sketch sketch =
        Sketch.of(
            "start p=0.5 a n=2 xor1 p=0.7 b xor2 p=0.3 c xor3 end",
            "xor1 p=0.6 xor2 p=0.3 xor3 n=0 c");
    assertThat(sketch.compose().errors())
        .extracting(Remark::elementId, Remark::property)
        .containsExactlyInAnyOrder(
            tuple("start-a", "qos.probability"),
            tuple("xor1", "qos.probability"),
            tuple("xor2", "qos.probability"),
            tuple("a-xor1", "qos.loopCount"),
            tuple("xor3-c", "qos.loopCount"));
  }

  @Test
  void aWrongSumNamesItsFlows() {
    assertThat(Sketch.of("start xor p=0.7 a", "xor p=0.6 b", "xor c").compose().errors())
        .extracting(Remark::message)
        .containsExactly("the probabilities of 'xor-a', 'xor-b' sum to 1.3, which is above 1");
  }

  @Test
  void roundedThirdsAreAccepted() {
    assertThat(Shapes.shape("start xor p=0.333 a", "xor p=0.333 b", "xor p=0.333 c"))
        .isEqualTo("xor(a 0.333333, b 0.333333, c 0.333333)");
  }

  @Test
  void aCountOnAForwardFlowInALoopIsAnError() {
    assertThat(Sketch.of("start a n=2 b xor end", "xor a").compose().errors())
        .extracting(Remark::elementId)
        .containsExactly("a-b");
  }

  @Test
  void aFlowToNowhereIsAnError() {
    Sketch sketch = Sketch.of("start a").element("f", "sequenceFlow", "sourceRef='a'", "");
    assertThat(sketch.compose().errors()).extracting(Remark::elementId).containsExactly("f");
  }

  @Test
  void aBoundTaskThatNoRouteReachesGetsAWarning() {
    assertThat(Sketch.of("start a end", "b end").compose().warnings())
        .extracting(Remark::elementId)
        .containsExactly("b");
  }

  @Test
  void crossingBranchesCountInARowAndLeaveTheRestExact() {
    Composed composed =
        Sketch.of(
                "start and1 a and2 c and4 and5 y and6 end",
                "and1 b and3 d and4",
                "and2 and3",
                "and5 z and6")
            .compose();
    assertThat(composed.composition().visits().values()).hasSize(6).containsOnly(1.0);
    assertThat(Shapes.text(composed.composition())).endsWith(" and(y, z)]");
    assertThat(composed.warnings()).hasSize(1);
    assertThat(composed.warnings().get(0).message()).contains("'and1', 'and2', 'and3'");
  }

  @Test
  void aBranchThatEndsBeforeItsJoinKeepsExactVisits() {
    Composed composed =
        Sketch.of("start and1 a xor and2 z end", "and1 b and2", "xor p=0.25 y end").compose();
    assertThat(composed.composition().visits())
        .isEqualTo(Map.of("a", 1.0, "b", 1.0, "y", 0.25, "z", 0.75));
    assertThat(composed.warnings()).extracting(Remark::elementId).containsExactly("and1");
  }

  @Test
  void aSideBranchInALoopRunsInEachRound() {
    Composed composed = Sketch.of("start a and xor end", "and b end2", "xor n=3 a").compose();
    assertThat(composed.composition().visits()).isEqualTo(Map.of("a", 3.0, "b", 3.0));
    assertThat(composed.warnings()).extracting(Remark::elementId).containsExactly("and");
  }

  @Test
  void aLoopMarkerThatCamundaIgnoresCountsOnceWithAWarning() {
    Composed composed =
        Sketch.of("start a end")
            .element("a", "serviceTask", "", "<standardLoopCharacteristics/>")
            .note("a", "n=3")
            .compose();
    assertThat(composed.errors()).isEmpty();
    assertThat(composed.composition().visits()).containsEntry("a", 1.0);
    assertThat(composed.warnings()).extracting(Remark::elementId).containsExactly("a");
  }

  @Test
  void ofTwoCountsOnOneLoopTheLargerHolds() {
    Composed composed =
        Sketch.of("start a xor1 end", "xor1 xor2 b n=2 a", "xor2 c n=4 a").compose();
    assertThat(composed.errors()).isEmpty();
    assertThat(composed.composition().visits()).containsEntry("a", 4.0);
    assertThat(composed.warnings()).extracting(Remark::property).containsExactly("qos.loopCount");
  }
}
