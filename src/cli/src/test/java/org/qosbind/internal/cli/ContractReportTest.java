package org.qosbind.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qosbind.internal.cli.Run.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContractReportTest {
  @TempDir private Path folder;

  private String write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content).toString();
  }

  private static String properties(String... pairs) {
    return Stream.of(pairs)
        .map(pair -> pair.split("=", 2))
        .map(pair -> "<c:property name='qos.%s' value='%s'/>".formatted(pair[0], pair[1]))
        .collect(
            Collectors.joining(
                "", "<extensionElements><c:properties>", "</c:properties></extensionElements>"));
  }

  private String model(String id, String rate, String... task) throws IOException {
    return write(
        id + rate + ".bpmn",
        """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
            xmlns:c="http://camunda.org/schema/1.0/bpmn">
          <process id="%s">%s<startEvent id="start"/>
            <sequenceFlow id="f" sourceRef="start" targetRef="one"/>
            <serviceTask id="one">%3$s</serviceTask>
            <sequenceFlow id="g" sourceRef="one" targetRef="two"/>
            <serviceTask id="two">%3$s</serviceTask>
          </process>
        </definitions>"""
            .formatted(id, properties("arrivalRate=" + rate + "/s"), properties(task)));
  }

  private List<Double> capacities(String first, String second) throws IOException {
    String catalog =
        write("c.csv", "service,candidate,endpoint,cost,capacity\nsms,x,x,1,40/s\nsms,y,y,2,\n");
    Run run =
        run(
            "plan",
            "--json",
            "--catalog",
            catalog,
            model(first, "30", "service=sms"),
            model(second, "10", "service=sms"));
    return run.entries().findValues("perSecond").stream().map(JsonNode::asDouble).toList();
  }

  @Test
  void filesShareACapacityByTheirDemand() throws IOException {
    assertThat(capacities("p", "q")).containsExactly(30.0, 10.0);
  }

  @Test
  void versionsOfOneProcessDoNotCompete() throws IOException {
    assertThat(capacities("p", "p")).containsExactly(40.0, 40.0);
  }

  @Test
  void groupsAndConditionsAreShown() throws IOException {
    String file =
        model(
            "p",
            "1",
            "group=pay",
            "candidate.x=x cost=1 eligible=30%",
            "candidate.y=y cost=2",
            "when.x=${small}");
    Path page = folder.resolve("report.html");

    assertThat(run("plan", file, "--html", page.toString()).out())
        .containsPattern("pay +one, two")
        .containsPattern("x +two +30%");
    assertThat(Files.readString(page)).contains("Tasks with one candidate", "Condition on");
    Run json = run("plan", "--json", file);
    assertThat(json.entries().get(0).at("/groups/pay")).hasToString("[\"one\",\"two\"]");
    assertThat(json.number("/conditions/0/eligible")).isCloseTo(0.3, within(1e-9));
  }
}
