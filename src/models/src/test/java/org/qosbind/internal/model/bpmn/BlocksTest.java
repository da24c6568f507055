package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.model.bpmn.Shapes.exact;
import static org.qosbind.internal.model.bpmn.Shapes.shape;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.graph.Remark;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Qos;

class BlocksTest {
  @Test
  void nestedGatewaysGiveTheTextbookTree() {
    assertThat(
            shape(
                "start a and1 b and2 f end",
                "and1 xor1 p=0.2 c xor2 and2",
                "xor1 and3 d and4 xor2",
                "and3 e and4",
                "xor1 xor2"))
        .isEqualTo("[a and(b, xor([] 0.4, and(d, e) 0.4, c 0.2)) f]");
  }

  @Test
  void oneGatewayMayJoinAndSplit() {
    assertThat(shape("start and1 a and2 c and3 end", "and1 b and2 d and3"))
        .isEqualTo("[and(a, b) and(c, d)]");
  }

  @Test
  void severalStartsAndEndsAreChoices() {
    Sketch sketch = Sketch.of("start1 a c xor d end1", "start2 b c", "xor end2");
    assertThat(shape(sketch.note("start1", "p=0.9")))
        .isEqualTo("[xor(a 0.9, b 0.1) c xor([] 0.5, d 0.5)]");
  }

  @Test
  void branchesMayEndWithoutAJoin() {
    assertThat(shape("start a b end1", "a c")).isEqualTo("[a and(b, c)]");
  }

  @Test
  void whatFollowsParallelBranchesWithoutAJoinRunsForEach() {
    assertThat(exact(Sketch.of("start and a c end", "and b c")).visits())
        .isEqualTo(Map.of("a", 1.0, "b", 1.0, "c", 2.0));
  }

  @Test
  void conditionalFlowsOutOfATaskAreAChoice() {
    Sketch sketch =
        Sketch.of("start a p=0.25 b end", "a c end")
            .element("a", "serviceTask", "default='a-c'", "")
            .element(
                "a-b", "sequenceFlow", "sourceRef='a' targetRef='b'", "<conditionExpression/>");
    assertThat(shape(sketch)).isEqualTo("[a xor(b 0.25, c 0.75)]");
  }

  @Test
  void anInterruptingEventIsARouteThatStartsAtZero() {
    Sketch sketch = Sketch.of("start a b end", "late c end").boundary("late", "a", true);
    assertThat(shape(sketch)).isEqualTo("[a xor(b 1, c 0)]");
  }

  @Test
  void aNonInterruptingEventIsAnOptionalParallelBranch() {
    Sketch sketch = Sketch.of("start a b end", "late c end2").boundary("late", "a", false);
    assertThat(shape(sketch.note("late", "p=0.1"))).isEqualTo("[a and(b, xor([] 0.9, c 0.1))]");
  }

  @Test
  void anEventSubprocessIsOptional() {
    Sketch handler = Sketch.of("start2 b end2").note("start2", "p=0.1");
    Sketch sketch =
        Sketch.of("start a end").subprocess("on", "triggeredByEvent='true'", "", handler);
    assertThat(shape(sketch)).isEqualTo("[a xor([] 0.9, b 0.1)]");
  }

  @Test
  void otherStepsAreFixedOrNothing() {
    Sketch sketch =
        Sketch.of("start check wait a end")
            .element("check", "userTask", "", "")
            .element("wait", "intermediateCatchEvent", "", "");
    sketch.fixed.put("wait", Qos.of(Map.of("responseTime", 5.0)));
    assertThat(shape(sketch)).isEqualTo("[fixed:wait a]");
  }

  @Test
  void linkEventsContinueTheFlow() {
    String link = "<linkEventDefinition name='next'/>";
    Sketch sketch =
        Sketch.of("start a jump", "land b end")
            .element("jump", "intermediateThrowEvent", "", link)
            .element("land", "intermediateCatchEvent", "", link);
    assertThat(shape(sketch)).isEqualTo("[a b]");
  }

  @Test
  void multiInstanceTakesTheStatedCountBeforeTheCardinality() {
    Sketch sketch =
        Sketch.of("start a sub end")
            .element("a", "serviceTask", "", instances(true, "9"))
            .note("a", "n=2")
            .subprocess("sub", "", instances(false, "${3}"), Sketch.of("start2 b c end2"));
    assertThat(shape(sketch)).isEqualTo("[loop(a 1 x2) copies([b c] x3)]");
  }

  @Test
  void anUnknownCardinalityCountsOnceWithAWarning() {
    Composed composed =
        Sketch.of("start a end")
            .element("a", "serviceTask", "", instances(false, "${n}"))
            .compose();
    assertThat(composed.composition().visits()).containsEntry("a", 1.0);
    assertThat(composed.warnings()).extracting(Remark::property).containsExactly("qos.loopCount");
  }

  @Test
  void aLongModelStaysFlatAndSmall() {
    int blocks = 3000;
    Sketch sketch = Sketch.of("start t0");
    for (int i = 0; i < blocks; i++) {
      sketch.chain("t# andF# a# andJ# xor# t".replace("#", "" + i) + (i + 1));
      sketch.chain("andF# b# andJ#".replace("#", "" + i));
      sketch.chain("xor# n=2 t#".replace("#", "" + i));
    }
    Composition composition = exact(sketch);
    assertThat(composition.nodes()).hasSizeLessThan(7 * blocks);
    assertThat(Shapes.longestRoute(composition)).isEqualTo(4 * blocks + 1);
  }

  @Test
  void aScopeWithoutAStartEventStartsAllThatNoFlowLeadsTo() {
    assertThat(shape("a b", "c")).isEqualTo("and([a b], c)");
  }

  @Test
  void twoThousandTasksInARowAreReadAndPlanned() {
    Sketch plain = Sketch.of("start t0");
    Sketch guarded = Sketch.of("start t0");
    for (int i = 0; i < 2000; i++) {
      String link = "t" + i + " " + (i < 1999 ? "t" + (i + 1) : "end");
      plain.chain(link);
      guarded.chain(link).chain("fault" + i + " end").boundary("fault" + i, "t" + i, true);
    }
    for (Sketch sketch : List.of(plain, guarded)) {
      assertThat(Planner.plan(sketch.model().problem()))
          .isInstanceOfSatisfying(
              Plan.Solved.class, plan -> assertThat(plan.expected()).containsEntry("cost", 2000.0));
    }
  }

  private static String instances(boolean sequential, String cardinality) {
    return "<multiInstanceLoopCharacteristics isSequential='"
        + sequential
        + "'><loopCardinality>"
        + cardinality
        + "</loopCardinality></multiInstanceLoopCharacteristics>";
  }
}
