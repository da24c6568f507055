package org.qosbind.internal.model.bpmn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.model.bpmn.Drawing.parallel;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.model.ProcessClock;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.constraints.Objections;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Timing;
import org.qosbind.internal.study.CalledProcessValues;

public class TimedFlowTest {
  private static final String THREE =
      "<multiInstanceLoopCharacteristics %s><loopCardinality>3</loopCardinality>"
          + "</multiInstanceLoopCharacteristics>";

  /** With and without a time for every element, each task is called as often as ever. */
  public static void assertSameVisitsWhenMeasured(ProcessModel model) {
    Map<String, Timing> times = new HashMap<>(Map.of("", millis(1)));
    model.countedElements().forEach(element -> times.put(element, millis(1)));
    for (Problem problem : List.of(model.problem(), model.problem(Map.of(), times))) {
      Map<String, Double> timed = timed(problem).visits();
      problem
          .composition()
          .visits()
          .forEach(
              (task, visits) ->
                  assertThat(timed.getOrDefault(task, 0.0))
                      .as(task)
                      .isCloseTo(visits, within(1e-9 * (1 + visits))));
    }
  }

  private static Timing millis(double mean) {
    return new Timing(mean, Spread.NONE);
  }

  private static Composition timed(Problem problem) {
    return problem.composition().of(Attribute.RESPONSE_TIME);
  }

  private static String shape(Drawing drawing) {
    return Shapes.text(timed(drawing.model().problem()));
  }

  private static double mean(Problem problem) {
    return Planner.expected(problem).get("responseTime");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sync1, sync2, sync3          | [sync1 sync2 sync3]
          job1, job2                   | [job1 job2]
          sync1, ext1                  | [sync1 ext1]
          sync1 ext1 sync2, ext2       | [sync1 and([ext1 sync2], ext2)]
          ext1 job1 sync1, ext2        | [job1 sync1 and(ext1, ext2)]
          timer1 sync1, user1 sync2    | [sync1 sync2]
          sync1 user1 sync2, free1     | [sync1 and(free1, sync2)]
          """)
  void whatCannotOverlapComesFirst(String branches, String expected) {
    assertThat(shape(parallel(branches.split(", ", -1)))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"ext1, ext2", "free1 sync1, free2", "user1 sync1, ext1 sync2", "sync1, user1"})
  void thereIsNoSecondFlowWhereItWouldBeTheSame(String one, String other) {
    assertThat(parallel(one, other).model().problem().composition().timed()).isNull();
  }

  @Test
  void anInnerForkAddsUpWithinTheTransactionThatReachesIt() {
    assertThat(shape(parallel("ext1 and1 sync1 and2", "ext1 and1 sync2 and2", "ext2")))
        .isEqualTo("and([ext1 sync1 sync2], ext2)");
  }

  @Test
  void continuationsCountWhereverTheyStand() {
    String free = "c:exclusive='false' c:async%s='true'";
    Drawing drawing =
        parallel("script1 sync1", "xor1 sync2", "timer1 sync3")
            .attribute("script1", free.formatted("After"))
            .attribute("xor1", free.formatted("Before"))
            .content("timer1", "<timerEventDefinition c:exclusive='false'/>");
    assertThat(drawing.model().problem().composition().timed()).isNull();
  }

  @Test
  void instancesOverlapOnlyIfEachHasATransactionOfItsOwn() {
    assertThat(shape(new Drawing("start free end").content("free", THREE.formatted(""))))
        .isEqualTo("loop(free 1 x3)");
    String each = THREE.formatted("c:asyncBefore='true' c:exclusive='false'");
    assertThat(shape(new Drawing("start sync end").content("sync", each)))
        .isEqualTo("copies(sync x3)");
  }

  @Test
  void aChoiceBetweenBothKindsIsExact() {
    Drawing drawing =
        parallel("xor1 sync1 xor2 sync2", "xor1 ext1 xor2 sync2", "ext2")
            .property("xor1-sync1", "qos.probability", "0.25");
    assertThat(shape(drawing))
        .isEqualTo("xor([sync1 sync2 ext2] 0.25, and([ext1 sync2], ext2) 0.75)");
  }

  @Test
  void onlyALoopsFirstRoundStartsInTheForkingTransaction() {
    Drawing drawing =
        parallel("xor1 sync1 ext1 xor2", "ext2", "xor1 sync1 ext1 xor2 xor1 sync1 ext1 xor2")
            .property("xor2-xor1", "qos.probability", "0.5");
    // 100 before the commit, and then 100 for each of the other three steps on average.
    assertThat(mean(drawing.model().problem())).isCloseTo(400, within(1.0));
  }

  @Test
  void manyMixedChoicesKeepTheFlowSmall() {
    List<String> branches = new ArrayList<>();
    for (int i = 10; i < 210; i++) {
      branches.add("xor%d sync%<d xor1%<d00".formatted(i));
      branches.add("xor%d ext%<d job%<d xor1%<d00".formatted(i));
    }
    ProcessModel model = parallel(branches.toArray(String[]::new)).model();
    assertThat(timed(model.problem()).nodes()).hasSizeLessThan(10_000);
    assertSameVisitsWhenMeasured(model);
  }

  @ParameterizedTest
  @CsvSource({"sync, 200", "ext, 100"})
  void aCallOverlapsIfItsProcessWaits(String task, double expected) {
    Drawing drawing =
        parallel("call", "ext1").calling("call", new Drawing("start " + task + " end"));
    ProcessModel model = CalledProcessValues.resolve(drawing.model());
    assertThat(mean(model.problem())).isEqualTo(expected);
    assertThat(mean(model.problem(Map.of(), Map.of("call", millis(300)))))
        .isEqualTo(expected + 200);
  }

  @Test
  void measuredTimesGoIntoTheTimedFlowAlone() {
    ProcessModel model =
        parallel("script1 ext1", "user1", "user2")
            .property("user1", "qos.fixed", "responseTime=1s cost=2")
            .property("user2", "qos.fixed", "responseTime=10ms")
            .model();
    Spread spread = new Spread(List.of(0.5, 1.5), List.of(0.5, 0.5));
    Map<String, Timing> times =
        Map.of(
            "script1", millis(7),
            "ext1", millis(30),
            "user1", new Timing(20, spread),
            "", millis(3),
            "unknown", millis(500));
    Problem problem = model.problem(Map.of(), times);
    assertThat(problem.composition().nodes()).isEqualTo(model.problem().composition().nodes());
    assertThat(timed(problem).nodes())
        .contains(new Node.Fixed("user1", Qos.of(Map.of("responseTime", 20.0)), spread));
    assertThat(mean(problem)).isCloseTo(7 + 30 + 100 + 3, within(0.1));
  }

  @Test
  void aTimeThatWouldLeaveNoLongestRouteIsLeftOut() {
    ProcessModel model =
        new Drawing("start script1 sync xor1 script2 xor2 end", "xor2 xor1")
            .property("xor2-xor1", "qos.probability", "0.5")
            .goal("qos.constraint.slowest", "route responseTime <= 1s")
            .model();
    Problem problem = model.problem(Map.of(), Map.of("script1", millis(5), "script2", millis(9)));
    assertThat(Objections.of(problem)).isEmpty();
    assertThat(mean(problem)).isEqualTo(105);
  }

  @Test
  void callsAndOverlapGiveThePapersProblem() {
    ProcessModel stated =
        parallel("sync1", "sync2")
            .goal("qos.clock", "calls")
            .goal("qos.parallel", "Overlap")
            .model();
    assertThat(stated.clock()).isEqualTo(ProcessClock.CALLS);
    assertThat(stated.overlapsAll()).isTrue();
    assertThat(stated.problem().composition().timed()).isNull();
    assertThat(parallel("sync1", "sync2").model().lenientProblem()).contains(stated.problem());
    assertThat(mean(stated.problem())).isEqualTo(100);
  }

  @Test
  void aWrongWordIsAnError() {
    ProcessModel model =
        new Drawing("start sync end").goal("qos.clock", "wal").goal("qos.parallel", "yes").model();
    assertThat(model.errors().toString())
        .contains("'wal' is no clock. Did you mean 'wall'?", "Known: 'engine', 'overlap'.");
  }

  @Test
  void aConflictNamesTheTasksThatAddUp() {
    ProcessModel model =
        parallel("sync1", "sync2", "ext")
            .goal("qos.constraint.a", "mean responseTime <= 150")
            .model();
    assertThat(model.explain((Plan.Infeasible) Planner.plan(model.problem())).message())
        .contains("does not overlap 'sync1', 'sync2' with", "qos.parallel=overlap");
  }
}
