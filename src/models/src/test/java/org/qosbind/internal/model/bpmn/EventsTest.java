package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.model.bpmn.Shapes.assertExact;
import static org.qosbind.internal.model.bpmn.Shapes.assertVisits;
import static org.qosbind.internal.model.bpmn.Shapes.shape;

import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.graph.Remark;

class EventsTest {
  private static final String ON_SUB = "attachedToRef='sub'";
  private static final String HANDLER = "triggeredByEvent='true'";

  @Test
  void aBoundaryEventHasTheProbabilityOfItsThrower() {
    assertExact(around(throwing("error", "late"), "error", "late", ""), "a=1 next=0.8 fix=0.2");
    assertExact(around(throwing("escalation", "up"), "escalation", "", ""), "next=0.8 fix=0.2");
    assertExact(around(throwing("cancel", ""), "cancel", "", ""), "next=0.8 fix=0.2");
  }

  @Test
  void errorsMatchByTheirCodes() {
    assertExact(around(throwing("error", "late"), "error", "overdue", ""), "fix=0.2");
    assertExact(around(throwing("error", "late"), "error", "any", ""), "fix=0.2");
    assertExact(around(throwing("error", "late"), "error", "broke", ""), "next=1 fix=0");
  }

  @Test
  void aCatcherOfOneCodeGoesBeforeACatcherOfAll() {
    Sketch sketch =
        around(throwing("error", "late"), "error", "", "")
            .chain("special b")
            .event("special", "boundaryEvent", ON_SUB, "error", "late");
    assertExact(sketch, "next=0.8 fix=0 b=0.2");
  }

  @Test
  void aStatedProbabilityGoesBeforeTheThrowers() {
    Sketch sketch = around(throwing("error", "late"), "error", "", "");
    sketch.chain("timer b").boundary("timer", "sub", true).note("timer", "p=0.9");
    assertExact(sketch, "b=0.9 next=0.08 fix=0.02");
    assertExact(sketch.note("caught", "p=0.05"), "b=0.9 next=0.05 fix=0.05");
  }

  @Test
  void anErrorSkipsTheRestOfEachScopeThatItLeaves() {
    Sketch middle =
        Sketch.of("start3 inner b").subprocess("inner", "", "", throwing("error", "late"));
    assertExact(around(middle, "error", "", ""), "b=0.8 next=0.8 fix=0.2");
  }

  @Test
  void anEventSubprocessCatchesBeforeABoundaryEventAndMayThrowAgain() {
    Sketch handler =
        Sketch.of("start3 b xor3 end4", "xor3 end5")
            .event("start3", "startEvent", "", "error", "")
            .event("end5", "endEvent", "", "error", "late");
    Sketch inner = throwing("error", "late").subprocess("handler", HANDLER, "", handler);
    assertExact(around(inner, "error", "", ""), "b=0.2 next=0.9 fix=0.1");
  }

  @Test
  void aNonInterruptingEscalationRunsItsHandlerForEachThrow() {
    Sketch inner =
        Sketch.of("start2 a tell xor end2", "xor n=3 a")
            .event("tell", "intermediateThrowEvent", "", "escalation", "up");
    assertExact(around(inner, "escalation", "up", " cancelActivity='false'"), "a=3 next=1 fix=3");
  }

  @Test
  void anErrorEndsTheInstancesInARow() {
    String three =
        "<multiInstanceLoopCharacteristics isSequential='true'><loopCardinality>3"
            + "</loopCardinality></multiInstanceLoopCharacteristics>";
    Sketch inner = throwing("error", "late");
    Sketch sketch = around(inner, "error", "", "").subprocess("sub", "", three, inner);
    assertExact(sketch, "a=2.44 next=0.512 fix=0.488");
  }

  @Test
  void aCountLimitsTheRetriesAfterAnError() {
    Sketch sketch = around(throwing("error", "late"), "error", "", "").chain("fix n=3 sub");
    assertExact(sketch, "a=1.24 next=1");
  }

  @Test
  void anErrorInOneParallelBranchLeavesTheOtherABound() {
    Sketch inner =
        Sketch.of("start2 and1 xor and2 c", "and1 b and2", "xor p=0.2 end3")
            .event("end3", "endEvent", "", "error", "late");
    Composed composed = around(inner, "error", "", "").compose();
    assertVisits(composed.composition(), "b=1 c=0.8 next=0.8 fix=0.2");
    assertThat(composed.warnings()).extracting(Remark::elementId).contains("caught");
  }

  @Test
  void aTerminateEventEndsOnlyItsOwnScope() {
    assertExact(around(throwing("terminate", ""), "error", "", ""), "next=1 fix=0");
    Sketch racing =
        Sketch.of("start and a end1", "and b end2").event("end1", "endEvent", "", "terminate", "");
    assertThat(racing.compose().warnings()).extracting(Remark::elementId).containsExactly("end1");
  }

  @Test
  void onlyInterruptingEventSubprocessesExcludeEachOther() {
    Sketch sketch =
        Sketch.of("start a")
            .subprocess("h1", HANDLER, "", Sketch.of("start1 b").note("start1", "p=0.1"))
            .subprocess("h2", HANDLER, "", Sketch.of("start2 c").note("start2", "p=0.2"))
            .subprocess(
                "h3",
                HANDLER,
                "",
                Sketch.of("start3 d")
                    .element("start3", "startEvent", "isInterrupting='false'", ""));
    assertThat(shape(sketch)).isEqualTo("[a and(xor([] 0.7, b 0.1, c 0.2), xor([] 1, d 0))]");
  }

  @Test
  void aCompensationHandlerIsARouteThatStartsAtZero() {
    assertThat(shape(compensated())).isEqualTo("[a xor([] 1, undo 0) b]");
    assertExact(compensated().note("mark", "p=0.1"), "undo=0.1 b=1");
  }

  static Sketch compensated() {
    return Sketch.of("start a b end", "undo")
        .element("undo", "serviceTask", "isForCompensation='true'", "")
        .event("mark", "boundaryEvent", "attachedToRef='a'", "compensate", "")
        .element("line", "association", "sourceRef='mark' targetRef='undo'", "");
  }

  /** A scope that ends with this event once in five runs. */
  private static Sketch throwing(String kind, String reference) {
    return Sketch.of("start2 a xor end2", "xor p=0.2 end3")
        .event("end3", "endEvent", "", kind, reference);
  }

  private static Sketch around(Sketch inner, String kind, String reference, String attributes) {
    return Sketch.of("start sub next", "caught fix")
        .subprocess("sub", "", "", inner)
        .event("caught", "boundaryEvent", ON_SUB + attributes, kind, reference);
  }
}
