package org.qosbind.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.study.Processes.call;
import static org.qosbind.internal.study.Processes.file;
import static org.qosbind.internal.study.Processes.first;
import static org.qosbind.internal.study.Processes.flow;
import static org.qosbind.internal.study.Processes.load;
import static org.qosbind.internal.study.Processes.notes;
import static org.qosbind.internal.study.Processes.process;
import static org.qosbind.internal.study.Processes.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.model.CallSite;
import org.qosbind.internal.model.Deployed;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.annotation.Setting;
import org.qosbind.internal.model.annotation.WhatIf;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.text.InputLimits;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Spread;
import org.qosbind.internal.problem.Timing;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.report.Review;

class SteeringTest {
  private static final String CHOICE = task("cost=1 responseTime=200", "cost=3 responseTime=100");
  private static final String CHEAP = notes("weight.cost=1");
  private static final String FAST = notes("weight.responseTime=1");
  private static final String CALLEE = process("callee", "", CHOICE);

  @Test
  void aCallerWithoutTasksSteersThroughAProcessWithoutAnnotations() {
    String goals = notes("weight.cost=1", "constraint.quick=mean responseTime <= 150");
    List<ModelFile> files =
        load(
            List.of(),
            List.of(),
            process("caller", goals, call("middle"), call("idle")),
            process("middle", "", "<task id='#'/>", call("callee")),
            process("idle", "", "<task id='#'/>"),
            CALLEE);
    ProcessModel caller = files.get(0).toPlan().get(0);

    assertThat(caller.boundTasks()).containsExactly("s1/s2/s1");
    assertThat(caller.steered()).containsOnlyKeys("s1", "s1/s2");
    assertThat(caller.steered().get("s1/s2").tasks()).containsOnlyKeys("s1");
    assertThat(caller.steered().get("s1/s2").file()).isEqualTo("3.bpmn");
    assertThat(mean(caller, "cost")).isCloseTo(2, within(1e-6));
    assertThat(caller.warnings()).isEmpty();
    assertThat(files.get(3).toPlan().get(0).statesGoals()).isFalse();
  }

  @Test
  void ownGoalsAndTheAnnotationDecideWhatIsSteered() {
    ProcessModel caller =
        first(
            process(
                "caller",
                CHEAP,
                call("callee"),
                call("callee", "steer=false"),
                call("fast"),
                call("fast", "steer=true")),
            CALLEE,
            process("fast", FAST, CHOICE));

    assertThat(caller.steered()).containsOnlyKeys("s1", "s4");
    assertThat(first(process("caller", "", CHOICE, call("callee", "steer=true")), CALLEE).steered())
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"mean, 2", "route, 2", "always, 3", "90%, 2.8"})
  void aSteeredProcessKeepsItsConstraintsForOneRun(String scope, double costOfRun) {
    String own =
        notes(
            "constraint.quick=" + scope + " responseTime <= 150",
            "constraint.budget=total cost <= 1 per day");
    String twice =
        call("bounded", "steer=true")
            .replace(
                "</callActivity>",
                "<multiInstanceLoopCharacteristics isSequential='true'><loopCardinality>2</loopCardinality></multiInstanceLoopCharacteristics></callActivity>");
    ProcessModel caller =
        first(
            process("caller", CHEAP, CHOICE, twice),
            process("bounded", own, call("callee")),
            CALLEE);
    Constraint kept = caller.goals().constraints().get(0);

    assertThat(caller.goals().constraints()).hasSize(1);
    assertThat(List.of(kept.name(), kept.part())).containsExactly("s2/quick", "s2");
    assertThat(mean(caller, "cost")).isCloseTo(1 + 2 * costOfRun, within(1e-5));
  }

  @Test
  void aPartIsMeasuredAndAnalysedByItself() {
    String own = notes("constraint.quick=mean responseTime <= 150");
    ProcessModel caller =
        first(
            process("caller", CHEAP, CHOICE, call("bounded", "steer=true")),
            process("bounded", own, CHOICE));
    Map<String, Timing> times =
        Map.of("s2", new Timing(25, Spread.NONE), "", new Timing(900, Spread.NONE));
    Review.Figures figures = Study.analyze(caller, Approach.DEFAULT).review().constraints().get(0);

    assertThat(Planner.expected(caller.problem(Map.of(), times)).get("cost"))
        .isCloseTo(3.5, within(1e-6));
    assertThat(figures.profile().worst(figures.constraint())).isEqualTo(200);
    assertThat(
            Study.pareto(caller, "cost", "responseTime", 3, Approach.DEFAULT).frontier().points())
        .allSatisfy(point -> assertThat(point.constraints().get(0).value()).isLessThan(150.001));
  }

  @Test
  void aFilesOtherProcessesShowThatGoalsSteerNothing() {
    String both = process("idle", CHEAP) + CALLEE.replaceAll("s(\\d)", "t$1");

    assertThat(load(List.of(), List.of(), both).get(0).toPlan().get(0).warnings())
        .singleElement()
        .asString()
        .contains("'idle'", "steer nothing");
  }

  @Test
  void theAnnotationIsChecked() {
    assertThat(first(process("p", CHEAP, call("callee", "steer=yes")), CALLEE).errors())
        .singleElement()
        .asString()
        .contains("qos.steer", "'yes'");
    assertThat(
            first(process("p", CHEAP, "<task id='#'>" + notes("steer=true") + "</task>")).errors())
        .singleElement()
        .asString()
        .contains("belongs on a call activity");
  }

  @Test
  void anErrorReachesTheBoundaryEventByItsCodeAndIsCountedByPath() {
    String catching =
        call("callee")
            + "<boundaryEvent id='caught' attachedToRef='#'><errorEventDefinition errorRef='mine'/></boundaryEvent>"
            + task("cost=10 responseTime=1").replace("#", "repair")
            + flow("caught", "repair");
    String throwing =
        "<exclusiveGateway id='#'/><endEvent id='bad'><errorEventDefinition errorRef='theirs'/></endEvent>"
            + flow("#", "bad", "probability=0.2");
    ProcessModel caller =
        first(
            "<error id='mine' errorCode='E'/><error id='theirs' errorCode='F'/>"
                + process("caller", CHEAP, catching),
            "<error id='theirs' errorCode='E'/>" + process("callee", "", throwing, CHOICE));

    assertThat(mean(caller, "cost")).isCloseTo(0.2 * 10 + 0.8, within(1e-9));
    assertThat(caller.countedElements()).contains("s1/s1-bad", "caught");
    assertThat(caller.problem(Map.of("s1/s1-bad", 0.5, "s1/s1-s2", 0.5)).composition().visits())
        .containsEntry("s1/s2", 0.5);
  }

  @Test
  void measuredTimesGoByPath() {
    ProcessModel caller =
        first(
            process("caller", CHEAP, call("callee")),
            process("callee", "", CHOICE, "<task id='#'/>"));
    Map<String, Timing> times =
        Map.of("s1", new Timing(7, Spread.NONE), "s1/s2", new Timing(30, Spread.NONE));

    assertThat(Planner.expected(caller.problem(Map.of(), times)))
        .containsEntry("responseTime", 237.0);
  }

  @Test
  void aCallTakesOnlyThePlainStartEvent() {
    String other =
        "<startEvent id='mail'><messageEventDefinition/></startEvent>" + flow("mail", "s2");
    ProcessModel caller =
        first(
            process("caller", CHEAP, call("callee")),
            process("callee", "", CHOICE + other, CHOICE));

    assertThat(mean(caller, "cost")).isEqualTo(2);
  }

  @Test
  void fixedValuesStandOnlyForWhatTheCalledProcessDoesNotGive() {
    String both = call("callee", "fixed=cost=50 responseTime=9");
    ProcessModel caller =
        first(process("caller", CHEAP, both), process("callee", "", task("cost=1")));

    assertThat(mean(caller, "cost")).isEqualTo(1);
    assertThat(caller.problem().composition().nodes().toString()).contains("responseTime=9");
  }

  @Test
  void twoPathsToOneTaskShareItsCapacityButNotItsGroup() {
    String limited =
        task("cost=1 capacity=1/s", "cost=3")
            .replace("</c:properties>", "<c:property name='qos.group' value='g'/></c:properties>");
    String goals = notes("weight.cost=1", "arrivalRate=1/s");
    ProcessModel caller =
        first(
            process("caller", goals, call("callee"), call("callee")),
            process("callee", "", limited));

    assertThat(mean(caller, "cost")).isCloseTo(4, within(1e-6));
    assertThat(caller.steered().get("s2").tasks().get("s1").group()).contains("s2/g");
    assertThat(caller.warnings()).isEmpty();
  }

  @Test
  void aRecursiveCallKeepsItsOwnPolicy() {
    String again =
        "<exclusiveGateway id='#'/>"
            + call("callee").replace("#", "again")
            + flow("#", "again", "probability=0.5");
    ProcessModel caller =
        first(
            process("caller", CHEAP, call("callee")),
            process("callee", "", task("cost=1"), again, "<endEvent id='#'/>"));

    assertThat(caller.steered()).containsOnlyKeys("s1");
    assertThat(mean(caller, "cost")).isCloseTo(2, within(1e-6));
    assertThat(caller.warnings()).singleElement().asString().contains("'s1/again'", "recursive");
  }

  @Test
  void callsBeyondTheDeepestLevelKeepTheirOwnPolicy() {
    List<String> chain = new ArrayList<>();
    for (int level = 0; level <= InputLimits.CALL_DEPTH; level++) {
      chain.add(
          process("p" + level, level == 0 ? CHEAP : "", task("cost=1"), call("p" + (level + 1))));
    }
    chain.add(process("p" + chain.size(), "", task("cost=1")));
    ProcessModel caller = first(chain.toArray(String[]::new));

    assertThat(caller.steered()).hasSize(InputLimits.CALL_DEPTH);
    assertThat(mean(caller, "cost")).isCloseTo(chain.size(), within(1e-6));
    assertThat(caller.warnings()).singleElement().asString().contains("too many");
  }

  @Test
  void onlyTheCallThatWouldBringAnErrorIsLeftApart() {
    ProcessModel caller =
        first(
            process("caller", CHEAP, call("callee"), call("middle"), call("callee")),
            process("middle", "", call("free")),
            process("free", "", task("responseTime=5")),
            CALLEE);

    assertThat(caller.errors()).isEmpty();
    assertThat(caller.steered()).containsOnlyKeys("s1", "s3");
    assertThat(caller.warnings()).singleElement().asString().contains("'s2/s1'", "has no 'cost'");
  }

  @Test
  void aCallerThatOnlySteeringMakesInfeasibleHasALenientProblem() {
    String goals = notes("constraint.cap=mean cost <= 1.5");
    String impossible = notes("constraint.cap=mean cost <= 0.5");

    assertThat(lenient(process("caller", impossible, call("callee"))))
        .isInstanceOf(Plan.Solved.class);
    assertThat(lenient(process("caller", goals, CHOICE, call("callee"))))
        .isInstanceOf(Plan.Solved.class);
    assertThat(lenient(process("caller", impossible, CHOICE, call("callee"))))
        .isInstanceOf(Plan.Infeasible.class);
  }

  private static Plan lenient(String caller) {
    ProcessModel model = first(caller, CALLEE);
    assertThat(Planner.plan(model.problem())).isInstanceOf(Plan.Infeasible.class);
    return Planner.plan(model.lenientProblem().orElseThrow());
  }

  @Test
  void theWarningsOfACalledProcessAreNotRepeated() {
    String marked = "<task id='#'><standardLoopCharacteristics/></task>";
    String callee = process("callee", "", CHOICE, marked);

    assertThat(first(callee).warnings()).hasSize(1);
    assertThat(first(process("caller", CHEAP, call("callee")), callee).warnings()).isEmpty();
  }

  @Test
  void goalsThatSteerNothingSayWhy() {
    ProcessModel caller =
        first(
            process("caller", CHEAP, call("fast"), call("gone"), call("callee", "steer=false")),
            process("fast", FAST, CHOICE),
            CALLEE);

    assertThat(caller.boundTasks()).isEmpty();
    assertThat(caller.warnings())
        .singleElement()
        .asString()
        .contains(
            "steer nothing", "'fast' has goals", "qos.steer=true", "not known", "qos.steer=false");
  }

  @Test
  void settingsAndWhatIfsReachACalledTask() {
    String caller = process("caller", CHEAP, call("callee"), call("callee"));
    String callee = CALLEE.replace("s1", "inner");
    List<Setting> settings =
        List.of(
            new Setting("--set", "", "inner", "qos.candidate.c", "url cost=0.5 responseTime=1"),
            new Setting("--set", "", "", "qos.constraint.all", "mean cost <= 9"));
    List<WhatIf> whatIfs =
        List.of(
            new WhatIf.Value("--set", "inner.a.cost", "0.25"),
            new WhatIf.Value("--set", "s2/inner.b.cost", "0.125"));

    assertThat(mean(load(settings, List.of(), caller, callee).get(0).toPlan().get(0), "cost"))
        .isEqualTo(1);
    assertThat(mean(load(List.of(), whatIfs, caller, callee).get(0).toPlan().get(0), "cost"))
        .isEqualTo(0.375);
  }

  @Test
  void theEnginesDefinitionGoesBeforeTheCallersOwnFile() {
    Deployed newer = new Deployed("callee:2", 2, "");
    ModelReader.CalledFiles finder =
        new ModelReader.CalledFiles() {
          @Override
          public Optional<ModelReader.Called> find(CallSite site) {
            byte[] content = file(process("callee", "", task("cost=7")));
            return Optional.of(
                new ModelReader.Called(new ModelReader.Input("new.bpmn", content), newer, this));
          }
        };
    byte[] both =
        file(process("caller", CHEAP, call("callee")) + CALLEE.replaceAll("s(\\d)", "t$1"));
    ProcessModel caller =
        ModelReader.read("old.bpmn", both, Catalog.EMPTY, finder).processes().get(0);

    assertThat(caller.steered().get("s1").definition()).isEqualTo(newer);
    assertThat(mean(caller, "cost")).isEqualTo(7);
  }

  private static double mean(ProcessModel model, String attribute) {
    assertThat(model.errors()).isEmpty();
    return ((Plan.Solved) Planner.plan(model.problem())).expected().get(attribute);
  }
}
