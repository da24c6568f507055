package org.qosbind.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.study.Processes.call;
import static org.qosbind.internal.study.Processes.first;
import static org.qosbind.internal.study.Processes.flow;
import static org.qosbind.internal.study.Processes.notes;
import static org.qosbind.internal.study.Processes.process;
import static org.qosbind.internal.study.Processes.task;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Timing;

/** Called processes that are not steered. */
class OwnPolicyTest {
  private static final String FREE = task("cost=0 responseTime=0");
  private static final String CHEAP = notes("weight.cost=1");

  /** Half of its calls take 200 and half 100. One instance in five takes 1000 more. */
  private static final String VARYING =
      process(
          "callee",
          CHEAP,
          task("cost=1 responseTime=200 maxShare=50%", "cost=3 responseTime=100"),
          "<exclusiveGateway id='#'/><task id='slow'>"
              + notes("fixed=responseTime=1000")
              + "</task>"
              + flow("#", "slow", "probability=0.2"),
          "<endEvent id='#'/>");

  private static final String MIDDLE = process("middle", "", call("callee"));

  @ParameterizedTest
  @CsvSource({"mean, 350", "route, 1150", "always, 1200", "75%, 200", "85%, 1100", "95%, 1200"})
  void aConstraintSeesTheSpreadAndTheWorstCase(String scope, double value) {
    String goals = notes("constraint.limit=" + scope + " responseTime <= 5000");
    for (String key : new String[] {"callee", "middle"}) {
      ProcessModel caller = first(process("caller", goals, FREE, call(key)), VARYING, MIDDLE);

      assertThat(caller.warnings()).isEmpty();
      assertThat(solved(caller.problem()).constraints().get(0).value())
          .isCloseTo(value, within(1e-6));
      assertThat(solved(caller.problem()).expected().get("responseTime"))
          .isCloseTo(350, within(1e-6));
    }
  }

  @Test
  void aMeasuredTimeLeavesTheWorstCase() {
    String goals = notes("constraint.limit=route responseTime <= 5000");
    ProcessModel caller = first(process("caller", goals, FREE, call("callee")), VARYING);
    Plan.Solved plan = solved(caller.problem(Map.of(), Map.of("s2", new Timing(400, Spread.NONE))));

    assertThat(plan.expected()).containsEntry("responseTime", 400.0);
    assertThat(plan.constraints().get(0).value()).isCloseTo(1150, within(1e-6));
  }

  @Test
  void theLenientProblemHasOnlyTheMeans() {
    String goals = notes("constraint.limit=always responseTime <= 400", "clock=calls");
    ProcessModel caller = first(process("caller", goals, FREE, call("callee")), VARYING);

    assertThat(Planner.plan(caller.problem())).isInstanceOf(Plan.Infeasible.class);
    assertThat(Planner.plan(caller.lenientProblem().orElseThrow())).isInstanceOf(Plan.Solved.class);
  }

  @Test
  void aProcessWithoutAWorstCaseCountsWithItsMean() {
    String looping =
        process(
            "callee",
            CHEAP,
            task("cost=1 responseTime=1"),
            "<exclusiveGateway id='#'/>" + flow("#", "s1", "probability=0.5"),
            "<endEvent id='#'/>");
    String goals = notes("constraint.limit=route cost <= 5");
    ProcessModel caller = first(process("caller", goals, FREE, call("callee")), looping);

    assertThat(solved(caller.problem()).constraints().get(0).value()).isCloseTo(2, within(1e-9));
    assertThat(caller.warnings()).singleElement().asString().contains("no worst case", "'limit'");
  }

  @ParameterizedTest
  @CsvSource({
    "error, E, true, 0.2, 0.8",
    "error, F, true, 0, 1",
    "error, '', true, 0.2, 0.8",
    "escalation, E, true, 0.2, 0.8",
    "escalation, E, false, 0.2, 1"
  })
  void whatItThrowsReachesTheBoundaryEvent(
      String kind, String code, boolean interrupts, double caught, double onward) {
    String event = "<%1$sEventDefinition %1$sRef='%%s'/>".formatted(kind);
    String boundary =
        "<boundaryEvent id='caught' attachedToRef='#' cancelActivity='%s'>%s</boundaryEvent>"
                .formatted(interrupts, event.formatted(code))
            + FREE.replace("#", "repair")
            + flow("caught", "repair");
    String throwing =
        "<exclusiveGateway id='#'/><endEvent id='bad'>"
            + event.formatted("E")
            + "</endEvent>"
            + flow("#", "bad", "probability=0.2");
    for (String key : new String[] {"callee", "middle"}) {
      ProcessModel caller =
          first(
              process("caller", "", call(key) + boundary, FREE),
              process("callee", CHEAP, throwing, FREE),
              MIDDLE);
      Map<String, Double> visits = solved(caller.problem()).visits();

      assertThat(visits.get("repair")).isCloseTo(caught, within(1e-9));
      assertThat(visits.get("s2")).isCloseTo(onward, within(1e-9));
      assertThat(caller.problem(Map.of("caught", 0.5)).composition().visits().get("repair"))
          .isCloseTo(0.5, within(1e-9));
    }
  }

  @Test
  void measuredMeansReplaceThePlannedOnes() {
    ProcessModel caller =
        first(
            process("caller", CHEAP, FREE, call("callee"), call("steered")),
            VARYING,
            process("steered", "", FREE, call("${any}", "fixed=cost=1 responseTime=7")));
    Map<String, Qos> measured =
        Map.of(
            "s2", Qos.of(Map.of("cost", 10.0, "availability", 7.0, "responseTime", 1.0)),
            "s3/s2", Qos.of(Map.of("cost", 100.0)),
            "s3", Qos.of(Map.of("cost", 1000.0)));
    Map<String, Double> expected = Planner.expected(caller.problem(Map.of(), Map.of(), measured));

    assertThat(Planner.expected(caller.problem()).get("cost")).isCloseTo(3, within(1e-9));
    assertThat(expected).containsEntry("cost", 110.0);
    assertThat(expected.get("responseTime")).isCloseTo(357, within(1e-9));
  }

  private static Plan.Solved solved(Problem problem) {
    return (Plan.Solved) Planner.plan(problem);
  }
}
