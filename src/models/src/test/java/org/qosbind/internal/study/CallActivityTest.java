package org.qosbind.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;

class CallActivityTest {
  private static final String CALLEE = process("callee", task("inner", 10));

  @Test
  void aCallCountsWithTheExpectedValuesOfAProcessInAnotherFile() {
    ProcessModel caller = first(process("caller", task("a", 1), call("callee", "")), CALLEE);

    assertThat(cost(caller)).isEqualTo(11);
    assertThat(caller.warnings()).isEmpty();
  }

  @Test
  void aCalledProcessInAnotherCurrencyIsAnError() {
    ProcessModel caller =
        first(
            process("caller", task("a", 1).replace("cost=", "cost=€"), call("callee", "")),
            CALLEE.replace("cost=", "cost=$"));

    assertThat(caller.errors()).singleElement().asString().contains("'EUR'", "'USD'", "'callee'");
  }

  @Test
  void itsOwnFileGoesFirst() {
    String both =
        process("caller", task("a", 1), call("callee", "")) + process("callee", task("near", 5));

    assertThat(cost(first(both, CALLEE))).isEqualTo(6);
  }

  @Test
  void severalMatchesWarnAndCountAsStated() {
    ProcessModel caller =
        first(process("caller", task("a", 1), call("callee", "cost=3")), CALLEE, CALLEE);

    assertThat(cost(caller)).isEqualTo(4);
    assertThat(caller.warnings()).singleElement().asString().contains("several", "1.bpmn, 2.bpmn");
  }

  @Test
  void anUnknownOrDynamicProcessCountsAsStatedOrWarns() {
    ProcessModel caller =
        first(
            process("caller", task("a", 1), call("gone", "cost=3"), call("${callee}", "")), CALLEE);

    assertThat(cost(caller)).isEqualTo(4);
    assertThat(caller.warnings()).singleElement().asString().contains("${callee}", "qos.fixed");
  }

  @Test
  void valuesPassThroughAProcessWithoutAnnotations() {
    String middle = process("middle", call("callee", ""));

    assertThat(cost(first(process("caller", task("a", 1), call("middle", "")), middle, CALLEE)))
        .isEqualTo(11);
  }

  @Test
  void aRecursionThatEndsHasItsFixedPoint() {
    ProcessModel ping =
        first(
            process("ping", task("a", 1), maybe(0.9, "pong")),
            process("pong", task("b", 2), call("ping", "")));

    // ping = 1 + 0.9 (2 + ping)
    assertThat(cost(ping)).isCloseTo(28, within(1e-6));
    assertThat(ping.warnings()).isEmpty();
  }

  @Test
  void aRecursionThatNeverEndsWarnsAndSparesAnotherThatDoes() {
    String ends = process("ends", task("b", 2), maybe(0.5, "ends"));
    ProcessModel endless =
        first(process("endless", task("a", 1), call("endless", ""), call("ends", "")), ends);

    assertThat(cost(endless)).isCloseTo(5, within(1e-6));
    assertThat(endless.warnings()).singleElement().asString().contains("never ends");
  }

  @Test
  void aRecursionThatOutgrowsTheSolverCountsAsEndless() {
    String choice =
        "<serviceTask id='#'><extensionElements><c:properties>"
            + "<c:property name='qos.candidate.a' value='a cost=2 responseTime=371 availability=0.939'/>"
            + "<c:property name='qos.candidate.b' value='b cost=3 responseTime=309 availability=0.934'/>"
            + "</c:properties></extensionElements></serviceTask>";
    String manyCalls =
        "<callActivity id='#' calledElement='p'><multiInstanceLoopCharacteristics isSequential='true'>"
            + "<loopCardinality>3</loopCardinality>"
            + "</multiInstanceLoopCharacteristics></callActivity>";
    ProcessModel growing = first(process("p", choice, manyCalls));

    assertThat(cost(growing)).isBetween(2.0, 3.0);
    assertThat(growing.warnings()).singleElement().asString().contains("never ends");
  }

  @Test
  void aCalledProcessWithMistakesDoesNotSpoilItsCaller() {
    ProcessModel caller =
        first(
            process("caller", task("a", 1), call("callee", "")), CALLEE.replace("cost=", "cots="));

    assertThat(cost(caller)).isEqualTo(1);
    assertThat(caller.warnings()).singleElement().asString().contains("has mistakes");
  }

  @Test
  void aCallCountsAsStatedUntilItIsResolved() {
    ProcessModel read =
        read(process("caller", task("a", 1), call("callee", "cost=3")), CALLEE)
            .get(0)
            .processes()
            .get(0);
    ProcessModel resolved = CalledProcessValues.resolve(read);

    assertThat(read.awaitsCalledValues()).isTrue();
    assertThat(cost(read)).isEqualTo(4);
    assertThat(resolved.awaitsCalledValues()).isFalse();
    assertThat(cost(resolved)).isEqualTo(11);
    assertThat(CalledProcessValues.resolve(resolved)).isSameAs(resolved);
  }

  @Test
  void aCallOfAnUnknownProcessLeavesNothingToResolve() {
    ProcessModel read =
        read(process("caller", task("a", 1), call("gone", ""))).get(0).processes().get(0);

    assertThat(read.warnings()).singleElement().asString().contains("is not known");
    assertThat(CalledProcessValues.resolve(read)).isSameAs(read);
  }

  @Test
  void readingFindsTheErrorThatACalledProcessBrings() {
    String middle = process("middle", call("callee", ""));
    ProcessModel read = read(boundedLoopOver("middle"), CALLEE, middle).get(0).processes().get(0);

    assertThat(read.errors()).singleElement().asString().contains("has no count");
    assertThat(CalledProcessValues.resolve(read).errors()).isEqualTo(read.errors());
  }

  @Test
  void anObjectionThatOnlyThePlanOfACalledProcessBringsIsAnErrorOnceResolved() {
    String free =
        "<c:property name='qos.candidate.free' value='url cost=0 maxShare=%s'/></c:properties>";
    String caller =
        boundedLoopOver("callee")
            .replace("</callActivity>", note("steer", "false") + "</callActivity>");
    String halfFree = CALLEE.replace("</c:properties>", free.formatted("50%"));
    ProcessModel unharmed =
        first(caller, CALLEE.replace("</c:properties>", free.formatted("100%")));
    ProcessModel resolved =
        CalledProcessValues.resolve(read(caller, halfFree).get(0).processes().get(0));

    assertThat(first(caller, halfFree).errors())
        .singleElement()
        .asString()
        .contains("has no count");
    assertThat(unharmed.errors()).isEmpty();
    assertThat(unharmed.warnings()).isEmpty();
    assertThat(resolved.errors()).isEqualTo(first(caller, halfFree).errors());
  }

  /** A process that bounds its highest cost, and repeats a call without a count. */
  private static String boundedLoopOver(String key) {
    return process(
            "p", task("a", 1), call(key, ""), "<exclusiveGateway id='#'/>", "<endEvent id='#'/>")
        .replace(
            "<startEvent",
            note("constraint.cap", "route cost &lt;= 100")
                + flow("p3", "p2", note("probability", "0.5")).replace("top2", "back")
                + "<startEvent");
  }

  private static double cost(ProcessModel model) {
    return ((Plan.Solved) Planner.plan(model.problem())).expected().get("cost");
  }

  private static ProcessModel first(String... files) {
    return CalledProcessValues.resolveAll(read(files)).get(0).processes().get(0);
  }

  private static List<ModelFile> read(String... files) {
    List<ModelReader.Input> inputs = new ArrayList<>();
    for (String processes : files) {
      String xml =
          "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL' xmlns:c='http://camunda.org/schema/1.0/bpmn'>"
              + processes
              + "</definitions>";
      inputs.add(
          new ModelReader.Input(inputs.size() + ".bpmn", xml.getBytes(StandardCharsets.UTF_8)));
    }
    List<ModelFile> read =
        inputs.stream()
            .map(
                input -> ModelReader.readModel(input, Catalog.EMPTY, Overlay.NONE, new HashSet<>()))
            .toList();
    return ModelReader.link(read, read);
  }

  /** Steps in a row; each writes its own id as {@code #}. */
  private static String process(String id, String... steps) {
    StringBuilder xml =
        new StringBuilder("<process id='" + id + "'><startEvent id='" + id + "0'/>");
    for (int i = 1; i <= steps.length; i++) {
      xml.append(steps[i - 1].replace("#", id + i)).append(flow(id + (i - 1), id + i, ""));
    }
    return xml + "</process>";
  }

  private static String task(String candidate, int cost) {
    return "<serviceTask id='#'>"
        + note("candidate." + candidate, "url cost=" + cost)
        + "</serviceTask>";
  }

  private static String call(String key, String fixed) {
    return "<callActivity id='#' calledElement='"
        + key
        + "'>"
        + note("fixed", fixed)
        + "</callActivity>";
  }

  private static String maybe(double probability, String key) {
    return "<exclusiveGateway id='#'/><endEvent id='#end'/>"
        + call(key, "").replace("#", "#call")
        + flow("#", "#call", note("probability", Double.toString(probability)))
        + flow("#", "#end", "");
  }

  private static String flow(String from, String to, String inside) {
    return "<sequenceFlow id='to%2$s' sourceRef='%1$s' targetRef='%2$s'>%3$s</sequenceFlow>"
        .formatted(from, to, inside);
  }

  private static String note(String name, String value) {
    String xml =
        "<extensionElements><c:properties><c:property name='qos.%s' value='%s'/></c:properties></extensionElements>";
    return value.isEmpty() ? "" : xml.formatted(name, value);
  }
}
