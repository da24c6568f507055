package org.qosbind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.Bpel.call;
import static org.qosbind.Bpel.flow;
import static org.qosbind.Bpel.from;
import static org.qosbind.Bpel.fromIf;
import static org.qosbind.Bpel.plan;
import static org.qosbind.Bpel.tag;
import static org.qosbind.Bpel.to;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BpelTest {
  private static final String A = call("a");
  private static final String B = call("b");
  private static final String C = call("c");
  private static final String THROW = "<throw faultName='x:bad'/>";

  /** The visits of the tasks a, b, c and so on. */
  private static void assertVisits(Result result, double... visits) {
    for (int i = 0; i < visits.length; i++) {
      String task = Character.toString('a' + i);
      assertThat(result.visits().get(task)).as(task).isCloseTo(visits[i], within(1e-9));
    }
  }

  private static void assertTime(Result result, double millis) {
    assertThat(result.expected().get("responseTime")).isCloseTo(millis, within(1e-6));
  }

  @Test
  void aSequenceAddsTimesAndAFlowTakesTheLongest() {
    assertTime(plan(tag("sequence", A, tag("flow", B, C))), 50);
  }

  @Test
  void branchesShareWhatTheOthersLeaveAndAMissingElseIsOne() {
    String choice = tag("if name='i'", A, tag("elseif", B));
    assertVisits(plan(choice), 1 / 3.0, 1 / 3.0);
    assertVisits(plan(choice, "i qos.probability 50%"), 0.5, 0.25);
    String pick = tag("pick", tag("onMessage", A), tag("onAlarm", B));
    assertVisits(plan(pick, "onAlarm#1 qos.probability 0.1"), 0.9, 0.1);
  }

  @Test
  void loopsAreGeometricCountedOrBoth() {
    String loops = tag("sequence", tag("while name='w'", A), tag("repeatUntil name='r'", B));
    assertVisits(plan(loops), 1, 2);
    assertVisits(plan(loops, "w qos.loopCount 3", "r qos.loopCount 3"), 3, 3);
    assertVisits(
        plan(loops, "w qos.loopCount 2", "w qos.probability 0.5", "r qos.probability 0.75"),
        0.75,
        4);
  }

  @Test
  void aForEachTakesItsCountFromLiteralsOrWarns() {
    String counted =
        tag("startCounterValue", "2") + tag("finalCounterValue", "4") + tag("scope", A);
    assertTime(plan(tag("forEach parallel='no'", counted)), 30);
    Result parallel = plan(tag("forEach parallel='yes'", counted));
    assertTime(parallel, 10);
    assertVisits(parallel, 3);
    assertThat(plan(tag("forEach", tag("scope", A))).warnings().toString()).contains("counts as 1");
  }

  @Test
  void anExitSkipsWhatFollows() {
    assertVisits(plan(tag("sequence", A, tag("if", "<exit/>"), B)), 1, 0.5);
  }

  @Test
  void aThrowGoesToTheCatchOfItsNameAndTheScopeGoesOn() {
    String handlers = tag("faultHandlers", tag("catch faultName='y:bad'", B), tag("catchAll", C));
    String scope = tag("scope", handlers, tag("sequence", tag("if name='i'", THROW), A));
    assertVisits(plan(tag("sequence", scope, call("d")), "i qos.probability 0.2"), 0.8, 0.2, 0, 1);
  }

  @Test
  void aRethrownFaultReachesTheOuterHandler() {
    String inner = call("a", tag("catch faultName='x:bad'", "<rethrow/>"));
    String body =
        tag("faultHandlers", tag("catch faultName='x:bad'", C)) + tag("sequence", inner, B);
    assertVisits(plan(body, "catch#2 qos.probability 0.1"), 1, 0.9, 0.1);
  }

  @Test
  void aThrowEndsALoopEarly() {
    String loop = tag("while name='w'", tag("sequence", A, tag("if", THROW)));
    String body = tag("faultHandlers", tag("catchAll", C)) + tag("sequence", loop, B);
    assertVisits(plan(body, "w qos.loopCount 3"), 1.75, 0.125, 0.875);
    assertVisits(plan(body), 2 / 3.0, 2 / 3.0, 1 / 3.0);
  }

  @Test
  void handlersStartAtZero() {
    String scope =
        tag(
            "scope",
            tag("eventHandlers", tag("onEvent", tag("scope", B))),
            tag("compensationHandler", C),
            tag("terminationHandler", call("d")),
            A);
    assertVisits(plan(scope), 1, 0, 0, 0);
    Result stated =
        plan(
            scope,
            "onEvent#1 qos.probability 0.3",
            "compensationHandler#1 qos.probability 0.2",
            "terminationHandler#1 qos.probability 0.1");
    assertVisits(stated, 1, 0.3, 0.2, 0.1);
  }

  @Test
  void linksThatNestAreExactAlsoAcrossSequences() {
    Result result = plan(flow("x", tag("sequence", call("a", from("x")), C), call("b", to("x"))));
    assertTime(result, 50);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void linksThatDoNotNestGiveABoundAndAWarning() {
    Result result =
        plan(
            flow(
                "x y z",
                call("a", from("x y")),
                call("c", from("z")),
                call("b", to("x z")),
                call("d", to("y"))));
    assertVisits(result, 1, 1, 1, 1);
    // The true time is a + d = 90.
    assertTime(result, 120);
    assertThat(result.warnings().toString()).contains("flow 'f'", "'x', 'y', 'z'", "upper bound");
  }

  @Test
  void anAddedWaitDoesNotLetAFaultCutOffAnUnrelatedStep() {
    String failing = tag("sequence", from("z"), C, THROW);
    String others = call("a", from("x y")) + call("b", to("x z")) + call("d", to("y"));
    assertThat(plan(flow("x y z", failing, others)).visits()).containsEntry("d", 1.0);
  }

  @Test
  void scopesMayNestAsDeepAsTheLimitAllows() {
    String body = A;
    for (int depth = 0; depth < 98; depth++) {
      body = tag("scope", tag("catchAll", "<rethrow/>"), tag("repeatUntil", body));
    }
    assertThat(plan(body).status()).isEqualTo(Status.SOLVED);
  }

  @Test
  void deadPathsAreEliminatedUpToTheJoin() {
    String paths =
        call("a", fromIf("x y")) + call("b", to("x"), from("u")) + call("c", to("y"), from("v"));
    Result either = plan(flow("x y u v", paths, call("d", to("u v"))), "x qos.probability 0.3");
    assertVisits(either, 1, 0.3, 0.7, 1);
    assertTime(either, 10 + 0.3 * 20 + 0.7 * 40 + 80);
    String both = flow("x y u v", paths, call("d", to("u v", "$u and not(not($v))")));
    assertVisits(plan(both, "x qos.probability 0.8", "y qos.probability 0.5"), 1, 0.8, 0.5, 0.4);
  }

  @Test
  void aBranchThatIsNotTakenSetsItsLinksToFalse() {
    assertVisits(plan(flow("x", tag("if", call("a", from("x"))), call("b", to("x")))), 0.5, 0.5);
  }

  @Test
  void aJoinFailureThatIsNotSuppressedIsAFault() {
    String flow = flow("x", call("a", fromIf("x")), call("b", to("x")));
    assertVisits(plan(tag("sequence suppressJoinFailure='no'", flow, C)), 1, 0.5, 0.5);
  }

  @Test
  void aJoinConditionThatIsNotUnderstoodGivesABound() {
    Result result = plan(flow("x", call("a", fromIf("x")), call("b", to("x", "f:odd($x)"))));
    assertVisits(result, 1, 1);
    assertThat(result.warnings().toString()).contains("not understood", "upper bound");
  }

  @Test
  void tooManyConditionsGiveABound() {
    List<String> links = IntStream.range(0, 40).mapToObj(i -> "x" + i).toList();
    String pairs =
        links.stream()
            .map(link -> tag("empty", fromIf(link)) + call("a", to(link)))
            .collect(Collectors.joining());
    Result result = plan(flow(String.join(" ", links), pairs));
    assertTime(result, 400);
    assertThat(result.warnings().toString()).contains("too many cases");
  }

  @Test
  void mistakesNameTheElementAndTheCause() {
    String cycle = flow("x y", call("a", to("y"), from("x")), call("b", to("x"), from("y")));
    assertThat(plan(cycle).errors().toString()).contains("flow 'f'", "cycle");
    assertThat(plan(call("a", to("x"))).errors().toString()).contains("invoke 'a'", "link 'x'");
    String loop = tag("while name='w'", A);
    assertThat(plan(loop, "w qos.probability 1").errors().toString()).contains("never ends");
    assertThat(plan(loop, "a qos.loopCount 1").errors().toString()).contains("belongs on a while");
    assertThat(plan(loop, "p qos.constraint.c route cost <= 9").errors().toString())
        .contains("Set qos.loopCount on 'w'");
  }

  @Test
  void idsAreUniqueNamesOrNumberedAndAnUnlistedPartnerLinkWarns() {
    Result result =
        plan(tag("sequence name='b'", A, A, B, "<invoke partnerLink='c'/>", call("unlisted")));
    assertThat(result.visits()).containsOnlyKeys("a#1", "a#2", "b", "invoke#1");
    assertThat(result.warnings().toString()).contains("'unlisted' is no service in c.csv");
  }

  @Test
  void anInvokeMayHaveTheNameOfItsProcess() {
    Result result = plan(call("p"), "p qos.service b", "p qos.weight.cost 1");
    assertTime(result, 20);
  }

  @Test
  void theOlderLanguageIsRead() {
    String body = tag("switch", tag("case condition='x'", A), tag("otherwise", "<terminate/>"));
    String start = "process xmlns='http://schemas.xmlsoap.org/ws/2003/03/business-process/'";
    assertVisits(
        Bpel.document(tag(start, tag("sequence", body, B))).read().get(0).plan(), 0.5, 0.5);
  }

  @Test
  void longChainsOfStepsOrLinksNeedNoDeepStack() {
    assertTime(plan(tag("sequence", A.repeat(2000))), 20_000);
    StringBuilder chain = new StringBuilder(tag("empty", from("x0")));
    IntStream.range(0, 2000)
        .forEach(i -> chain.append(call("a", to("x" + i), from("x" + (i + 1)))));
    String links =
        IntStream.rangeClosed(0, 2000).mapToObj(i -> "x" + i).collect(Collectors.joining(" "));
    Result linked = plan(flow(links, chain + tag("empty", to("x2000"))));
    assertTime(linked, 20_000);
    assertThat(linked.warnings()).isEmpty();
  }
}
