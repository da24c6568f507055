package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.problem.Attribute.COST;
import static org.qosbind.internal.problem.Attribute.RESPONSE_TIME;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.Status;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Composition;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Retries;
import org.qosbind.internal.problem.Scope;
import org.qosbind.internal.problem.Task;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.LinearProgram;
import org.qosbind.internal.report.Profile;
import org.qosbind.internal.report.Review;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;

class RepeatsReportTest {
  private static final Constraint BILL = new Constraint("bill", Scope.MEAN, COST, true, 2);

  private final Problem problem =
      new Problem(
          new Composition(List.of(new Node.Call("t"))),
          List.of(
              new Task(
                  "t",
                  List.of(candidate("a", 1, 200, 0.7), candidate("b", 3, 100, 1)),
                  Retries.of(true, 1, Qos.NONE))),
          new Goals(
              Attribute.BUILT_IN, Map.of(COST, 1.0), List.of(BILL), Goals.Objective.EXPECTED));
  private final Plan.Solved plan = (Plan.Solved) Planner.plan(problem);

  private static Candidate candidate(String id, double cost, double millis, double availability) {
    return new Candidate(
        id, id, Qos.of(Map.of("cost", cost, "responseTime", millis, "availability", availability)));
  }

  @Test
  void theReportsShowTheOrder() throws IOException {
    var solution = new PlanOutcome.Solution(problem, plan, 0, Method.BINDINGS, 1);
    Results results =
        new Results(
            List.of(
                Study.of(
                    new PlanOutcome(
                        "f", "p", Status.SOLVED, solution, false, List.of(), List.of()))));
    StringWriter text = new StringWriter();
    TextReport.print(results, new PrintWriter(text));
    assertThat(text.toString()).containsPattern("t +100% +a +b");
    StringWriter json = new StringWriter();
    JsonReport.print(results, List.of(), new PrintWriter(json));
    assertThat(json.toString())
        .containsIgnoringWhitespaces("\"chains\": [{\"share\": 1.0, \"order\": [\"a\", \"b\"]}]");
    assertThat(HtmlReport.page(results)).contains("If it fails");
  }

  @Test
  void anAnalysisSeesTheInstancesThatFailOver() {
    Profile profile = Review.of(problem, plan, Approach.DEFAULT).constraints().get(0).profile();
    assertThat(profile.kept(BILL)).isCloseTo(0.7, within(1e-9));
    assertThat(profile.worst(BILL)).isCloseTo(4, within(1e-9));
  }

  @Test
  void aFrontierCountsTheRepeats() {
    Frontier frontier =
        Frontier.of(problem.withConstraints(List.of()), COST, RESPONSE_TIME, 3, Approach.DEFAULT);
    assertThat(frontier.points()).hasSize(3);
    assertThat(Frontier.mean(frontier.points().get(0), COST)).isCloseTo(1.9, within(1e-9));
    assertThat(Frontier.mean(frontier.points().get(0), RESPONSE_TIME)).isCloseTo(230, within(1e-9));
    StringWriter text = new StringWriter();
    Tables.frontier(frontier).print(new PrintWriter(text));
    assertThat(text.toString()).contains("t tries a, b (100%)");
  }

  @Test
  void anExportHasAColumnForEachOrder() throws IOException {
    StringBuilder program = new StringBuilder();
    LinearProgram.of(problem).writeLp(program);
    assertThat(program).contains("x1_1: task 't', candidate 'a', then 'b'");
  }
}
