package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.model.bpmn.Shapes.assertVisits;
import static org.qosbind.internal.model.bpmn.Shapes.pairs;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.traffic.Traffic;
import org.qosbind.internal.problem.Composition;

/** What each construct makes of an engine's counts. */
class CountedFlowTest {
  private static final String IN_ROW = "<multiInstanceLoopCharacteristics isSequential='true'/>";
  private static final String SIDE_BY_SIDE = "<multiInstanceLoopCharacteristics/>";
  private static final String CONDITION = "<conditionExpression>${x}</conditionExpression>";

  @Test
  void aChoiceTakesItsCountedShares() {
    Sketch sketch = Sketch.of("start xor p=0.9 a end", "xor b end", "xor c end");
    assertVisits(counted(sketch, "xor-a=200 xor-b=800"), "a=0.2 b=0.8 c=0");
  }

  @Test
  void startEventsAreAChoice() {
    assertVisits(counted(Sketch.of("start1 a", "start2 b"), "start1=900 start2=100"), "a=0.9");
  }

  @Test
  void anEventBasedGatewayIsCountedByItsEvents() {
    Sketch sketch =
        Sketch.of("start wait message a", "wait timer b")
            .element("wait", "eventBasedGateway", "", "")
            .element("message", "intermediateCatchEvent", "", "")
            .element("timer", "intermediateCatchEvent", "", "");
    assertVisits(counted(sketch, "wait=1000 message=900 timer=100"), "a=0.9 b=0.1");
    assertVisits(counted(sketch, "wait=1000 message=400"), "a=0.5 b=0.5");
  }

  @Test
  void aConditionalFlowBesideAPlainOneIsOptional() {
    Sketch sketch =
        Sketch.of("start a b", "a c")
            .element("a-c", "sequenceFlow", "sourceRef='a' targetRef='c'", CONDITION);
    assertVisits(counted(sketch, "a-b=1000 a-c=100"), "b=1 c=0.1");
  }

  @Test
  void boundaryEventsTakeTheirShareOfTheActivitysRuns() {
    Sketch sketch =
        Sketch.of("start a b", "error c", "remind d")
            .boundary("error", "a", true)
            .boundary("remind", "a", false);
    assertVisits(counted(sketch, "a=1000 a-b=800 error=200 remind=500"), "b=0.8 c=0.2 d=0.5");
    assertVisits(counted(sketch, "a=1000 a-b=1000 remind=3000"), "b=1 d=1");
  }

  @Test
  void instancesThatStillWaitAreNoEvidence() {
    Sketch sketch = Sketch.of("start a b", "late c").boundary("late", "a", true);
    sketch.note("late", "p=0.2");
    assertVisits(counted(sketch, "a=1000 a-b=700"), "c=0.2");
    assertVisits(counted(sketch, "a=1000 late=150"), "c=0.2");
    assertVisits(counted(sketch, "a=1000 a-b=950"), "c=0.05");
    assertVisits(counted(sketch, "a=1000 late=400"), "c=0.4");
  }

  @Test
  void anEventSubprocessTakesItsShareOfTheScopesRuns() {
    Sketch sketch =
        Sketch.of("start a end")
            .subprocess("handler", "triggeredByEvent='true'", "", Sketch.of("start2 b"));
    assertVisits(counted(sketch, "process=1000 end=700 start2=300"), "b=0.3");
    sketch.note("start2", "p=0.5");
    assertVisits(counted(sketch, "process=1000 end=100"), "b=0.5");
  }

  @Test
  void aLoopHasItsCountedRoundsAndKeepsItsDeclaredRoute() {
    String counts = "xor-a=1500 xor-end=1000";
    assertVisits(counted(Sketch.of("start a xor end", "xor a"), counts), "a=2.5");
    Sketch limited = Sketch.of("start a xor end", "xor n=4 a");
    assertVisits(counted(limited, counts), "a=2.5");
    assertThat(Shapes.longestRoute(counted(limited, counts))).isEqualTo(4);
    assertVisits(counted(limited, "xor-a=9000 xor-end=1000"), "a=4");
  }

  @Test
  void aLoopThatRunsAsDeclaredSettlesNothing() {
    ProcessModel model = Sketch.of("start a xor end", "xor n=4 a").model();
    assertThat(absorb(model, "xor-a=30000 xor-end=10000").settled()).isEmpty();
  }

  @Test
  void aCycleThatNobodyHasLeftStillEnds() {
    Sketch sketch = Sketch.of("start a xor end", "xor a");
    assertThat(counted(sketch, "xor-a=1000").visits().get("a")).isBetween(1000.0, 3000.0);
    Map<String, Double> never = Map.of("xor-a", 1.0, "xor-end", 0.0);
    assertThat(sketch.model().problem(never).composition().visits().get("a"))
        .isFinite()
        .isGreaterThan(1000);
  }

  @Test
  void aMultiInstanceHasItsCountedMeanAndKeepsItsDeclaredRoute() {
    String counts = "each#multiInstanceBody=1000 each-end=1000 each=3500";
    for (String kind : new String[] {IN_ROW, SIDE_BY_SIDE}) {
      Sketch sketch =
          Sketch.of("start each end").subprocess("each", "", kind, Sketch.of("start2 a"));
      assertVisits(counted(sketch, counts), "a=3.5");
      Composition limited = counted(sketch.note("each", "n=9"), counts);
      assertVisits(limited, "a=3.5");
      assertThat(Shapes.longestRoute(limited)).isEqualTo(kind.equals(IN_ROW) ? 9 : 1);
      assertVisits(counted(sketch.note("each", "n=2"), counts), "a=2");
    }
  }

  @Test
  void aMultiInstanceThatIsUnderWayIsNoEvidence() {
    Sketch sketch =
        Sketch.of("start each end").subprocess("each", "", IN_ROW, Sketch.of("start2 a"));
    assertVisits(counted(sketch.note("each", "n=5"), "each#multiInstanceBody=900 each=900"), "a=5");
  }

  @Test
  void eachFlowOfAnInclusiveGatewayTakesItsOwnShare() {
    Sketch sketch =
        Sketch.of("start incl1 a incl2 z", "incl1 b incl2", "incl1 c incl2")
            .conditions("incl1-a", "incl1-b")
            .element("incl1", "inclusiveGateway", "default='incl1-c'", "");
    assertVisits(
        counted(sketch, "incl1=1000 incl1-a=900 incl1-b=700 incl1-c=100"), "a=0.9 b=0.7 c=0.1 z=1");
  }

  @Test
  void aCaughtErrorFollowsTheCountsOfItsThrowerAndOfItsCatcher() {
    Sketch inner =
        Sketch.of("start2 xor end2", "xor end3").event("end3", "endEvent", "", "error", "late");
    Sketch sketch =
        Sketch.of("start sub a", "caught b")
            .subprocess("sub", "", "", inner)
            .event("caught", "boundaryEvent", "attachedToRef='sub'", "error", "");
    assertVisits(counted(sketch, "xor-end2=900 xor-end3=100"), "a=0.9 b=0.1");
    assertVisits(
        counted(sketch, "xor-end2=700 xor-end3=100 sub=1000 sub-a=700 caught=300"), "a=0.7 b=0.3");
  }

  @Test
  void aCompensationHandlerTakesItsShareOfItsActivitysRuns() {
    assertVisits(counted(EventsTest.compensated(), "a=1000 undo=200"), "a=1 undo=0.2");
  }

  @Test
  void valuesThatMeanNothingLeaveTheDeclaredProblem() {
    ProcessModel model = Sketch.of("start xor a", "xor b").model();
    for (double bad : new double[] {Double.NaN, -1, Double.POSITIVE_INFINITY}) {
      assertThat(model.problem(Map.of("xor-a", bad, "xor-b", 0.1, "gone", 0.3)))
          .isEqualTo(model.problem());
    }
  }

  private static Composition counted(Sketch sketch, String counts) {
    ProcessModel model = sketch.model();
    return model.problem(absorb(model, counts).settled()).composition();
  }

  private static Traffic absorb(ProcessModel model, String text) {
    Map<String, Long> counts = new HashMap<>();
    pairs(text).forEach((key, count) -> counts.put(key, count.longValue()));
    counts.keySet().retainAll(model.countedElements());
    return Traffic.NONE.absorb(model, counts, 0, 60_000);
  }
}
