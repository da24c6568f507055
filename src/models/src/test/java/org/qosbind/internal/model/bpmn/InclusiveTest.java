package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.model.bpmn.Shapes.assertExact;
import static org.qosbind.internal.model.bpmn.Shapes.assertVisits;
import static org.qosbind.internal.model.bpmn.Shapes.shape;

import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.graph.Remark;

class InclusiveTest {
  @Test
  void flowsWithoutConditionsAreAllTaken() {
    assertThat(shape("start incl1 a incl2 z end", "incl1 b incl2")).isEqualTo("[and(a, b) z]");
  }

  @Test
  void eachFlowHasItsOwnProbabilityAndTheJoinPassesOneToken() {
    assertThat(shape("start incl1 p=0.9 a incl2 z", "incl1 p=0.6 b incl2"))
        .isEqualTo("[and(xor([] 0.1, a 0.9), xor([] 0.4, b 0.6)) z]");
  }

  @Test
  void aConditionHoldsHalfOfTheTimeUnlessTheOthersLeaveMore() {
    Sketch sketch = Sketch.of("start incl a", "incl b", "incl c");
    assertExact(sketch.conditions("incl-a", "incl-b", "incl-c"), "a=0.5 b=0.5 c=0.5");
    assertExact(sketch.note("incl-a", "p=0.1").note("incl-b", "p=0.1"), "c=0.8");
  }

  @Test
  void theDefaultFlowIsTakenWhenNoOtherIs() {
    Sketch sketch =
        withDefault("start incl1 p=0.5 a incl2 z", "incl1 p=0.2 b incl2", "incl1 c incl2");
    assertExact(sketch, "a=0.5 b=0.2 c=0.4 z=1");
    assertThat(Shapes.longestRoute(Shapes.exact(sketch))).isEqualTo(2);
    assertExact(sketch.note("incl1-c", "p=0.3"), "a=0.5 b=0.2 c=0.3 z=1");
    assertThat(sketch.note("incl1-c", "p=0.6").compose().errors())
        .extracting(Remark::elementId)
        .containsExactly("incl1-c");
  }

  @Test
  void whatFollowsTheJoinRunsIfAnyBranchArrives() {
    Sketch sketch =
        withDefault("start incl1 p=0.5 a xor incl2 z", "xor end", "incl1 p=0.2 b incl2", "incl1 c");
    assertThat(sketch.compose().composition().visits().get("z"))
        .isCloseTo(1 - 0.75 * 0.8, within(1e-9));
  }

  @Test
  void alternativesAndNestedSplitsMayShareOneJoin() {
    assertExact(
        Sketch.of(
            "start incl1 p=0.7 xor a incl2 z",
            "xor b incl2",
            "incl1 p=0.6 and c incl2",
            "and d incl2"),
        "a=0.35 b=0.35 c=0.6 d=0.6 z=1");
  }

  @Test
  void oneSplitMayBeJoinedInTwoSteps() {
    assertExact(
        withDefault(
            "start incl1 p=0.5 a incl2 y incl3 z",
            "incl1 p=0.5 b incl2",
            "incl1 p=0.5 d incl3",
            "incl1 c"),
        "y=0.75 z=0.875");
  }

  @Test
  void branchesThatMeetBeforeTheJoinAreABound() {
    Composed composed =
        Sketch.of("start incl1 a m incl2 z", "incl1 b m", "incl1 c incl2").compose();
    assertVisits(composed.composition(), "m=2 z=3");
    assertThat(composed.warnings()).extracting(Remark::elementId).containsExactly("incl2");
  }

  @Test
  void aGatewayThatDecidesOnAnotherRoundIsAChoice() {
    Sketch sketch = Sketch.of("start a incl z", "incl a").conditions("incl-z", "incl-a");
    assertExact(sketch, "a=2 z=1");
    assertExact(sketch.note("incl-a", "n=3"), "a=3 z=1");
  }

  @Test
  void conditionsOnAnActivitysFlowsMayOverlap() {
    Sketch sketch = Sketch.of("start a p=0.8 b", "a p=0.7 c").conditions("a-b", "a-c");
    assertExact(sketch, "b=0.8 c=0.7");
  }

  @Test
  void aDefaultFlowBesideAPlainOneIsNeverTaken() {
    assertExact(
        Sketch.of("start a b", "a c").element("a", "serviceTask", "default='a-c'", ""), "b=1 c=0");
  }

  private static Sketch withDefault(String... chains) {
    return Sketch.of(chains).element("incl1", "inclusiveGateway", "default='incl1-c'", "");
  }
}
