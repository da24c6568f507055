package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.model.bpmn.Shapes.exact;
import static org.qosbind.internal.model.bpmn.Shapes.longestRoute;
import static org.qosbind.internal.model.bpmn.Shapes.shape;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.graph.Remark;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;

class LoopsTest {
  @ParameterizedTest
  @CsvSource({
    "xor2 n=3 xor1,          [a loop(a 1 x2) z]",
    "xor2 p=0.25 xor1,       [a loop(a 0.25) z]",
    "xor2 p=0.25 n=3 xor1,   [a loop(a 0.25 x2) z]",
    "xor2 p=0 xor1,          [a loop(a 0) z]",
    "xor2 xor1,              [a loop(a 0.5) z]",
    "xor2 n=3 a,             [a loop(a 1 x2) z]",
    "xor2 fix n=3 xor1,      [a loop([fix a] 1 x2) z]",
    "xor2 n=3 fix xor1,      [a loop([fix a] 1 x2) z]",
    "xor2 fix p=0.25 xor1,   [a loop([fix a] 0.25) z]"
  })
  void aBodyBeforeTheChoiceRunsAtLeastOnce(String back, String expected) {
    assertThat(shape("start xor1 a xor2 z end", back)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "xor a n=3 xor,          [loop(a 1 x3) z]",
    "xor a n=0 xor,          [loop(a 1 x0) z]",
    "xor p=0.8 a xor,        [loop(a 0.8) z]",
    "xor a p=0.8 n=3 xor,    [loop(a 0.8 x3) z]"
  })
  void aBodyBehindTheChoiceRunsUpToItsCount(String body, String expected) {
    assertThat(shape("start xor z end", body)).isEqualTo(expected);
  }

  @Test
  void theExitsProbabilityMakesACountedLoopGeometric() {
    assertThat(shape("start a xor p=0.75 end", "xor n=3 a")).isEqualTo("[a loop(a 0.25 x2)]");
  }

  @Test
  void aChoiceInTheBodyDoesNotDecideOnTheRounds() {
    assertThat(shape("start xor1 end", "xor1 xor2 a xor3 n=2 xor1", "xor2 b xor3"))
        .isEqualTo("loop(xor(a 0.5, b 0.5) 1 x2)");
  }

  @Test
  void loopsInBlocksShareNothingWithTheirNeighbours() {
    assertThat(shape("start xor1 and1 a xor2 and2 z end", "xor2 n=2 a", "and1 b and2", "xor1 c z"))
        .isEqualTo("[xor(and([a loop(a 1 x1)], b) 0.5, c 0.5) z]");
  }

  @Test
  void nestedCountsMultiply() {
    assertThat(shape("start xor1 end", "xor1 xor2 n=3 xor1", "xor2 a n=2 xor2"))
        .isEqualTo("loop(loop(a 1 x2) 1 x3)");
    assertThat(exact(Sketch.of("start a xor1 b xor2 end", "xor1 n=2 a", "xor2 n=3 a")).visits())
        .isEqualTo(Map.of("a", 6.0, "b", 3.0));
  }

  @Test
  void ofTwoLoopsThatOverlapTheEarlierIsInside() {
    Sketch sketch = Sketch.of("start a b xor1 c xor2 end", "xor1 n=2 a", "xor2 n=3 b");
    assertThat(exact(sketch).visits()).isEqualTo(Map.of("a", 4.0, "b", 6.0, "c", 3.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6, 7, 1000})
  void aCountedLoopWithTwoExitsIsExact(int count) {
    Composition composition =
        exact(Sketch.of("start a xor1 b xor2 z end", "xor1 p=0.1 y end", "xor2 n=" + count + " a"));
    double finishes = Math.pow(0.9, count);
    assertThat(composition.visits().get("z")).isCloseTo(finishes, within(1e-12));
    assertThat(composition.visits().get("a")).isCloseTo((1 - finishes) / 0.1, within(1e-9));
    assertThat(longestRoute(composition)).isEqualTo(2 * count + 1);
    assertThat(composition.nodes()).hasSizeLessThan(80);
  }

  @Test
  void anEventThatBreaksOffTheBodyLeavesTheCountAlone() {
    Sketch sketch = Sketch.of("start xor z end", "xor a n=3 xor", "fault y end");
    assertThat(exact(sketch.boundary("fault", "a", true)).visits())
        .isEqualTo(Map.of("a", 3.0, "z", 1.0, "y", 0.0));
  }

  @Test
  void anotherWayBackToTheSameHeadIsNoExit() {
    Sketch sketch = Sketch.of("start xor1 z end", "xor1 a xor2 b n=3 xor1", "xor2 c xor1");
    assertThat(exact(sketch).visits()).isEqualTo(Map.of("a", 3.0, "b", 1.5, "c", 1.5, "z", 1.0));
  }

  @Test
  void aBoundaryEventMayRepeatItsTask() {
    Sketch sketch = Sketch.of("start a end", "fault n=3 a").boundary("fault", "a", true);
    assertThat(shape(sketch.note("fault", "p=0.1"))).isEqualTo("[a loop(a 0.1 x2)]");
  }

  @Test
  void aLoopWithoutACountNamesTheFlowThatGoesBack() {
    assertThat(exact(Sketch.of("start a xor end", "xor fix a")).nodes())
        .filteredOn(Node.Loop.class::isInstance)
        .extracting("element")
        .containsExactly("fix-a");
  }

  @Test
  void aCountStartsAnewWhereTheLastRoundOnlyLeadsIntoAnotherCycle() {
    Sketch sketch = Sketch.of("start a xor1 xor3 n=3 a", "xor1 b xor2 z", "xor2 c xor3 c");
    Shapes.assertExact(sketch, "a=4 b=2 z=1");
  }

  @Test
  void aCycleThatNeverEndsCountsOneRoundWithAWarning() {
    Composed composed = Sketch.of("start a b c b").compose();
    assertThat(composed.composition().visits()).isEqualTo(Map.of("a", 1.0, "b", 1.0, "c", 1.0));
    assertThat(composed.warnings()).extracting(Remark::elementId).containsExactly("c-b");
  }
}
