package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.catalog.CatalogFile;
import org.qosbind.internal.problem.ContractTerms;

class CapacitiesTest {
  private static Catalog catalog(String heading, String cell) {
    String text = "service,candidate,endpoint,cost,%s\nsms,x,x,1,%s\nsms,y,y,2,\n";
    CatalogFile file =
        Catalog.read("catalog.csv", text.formatted(heading, cell).getBytes(StandardCharsets.UTF_8));
    assertThat(file.errors()).isEmpty();
    return file.catalog();
  }

  @ParameterizedTest
  @CsvSource({
    "capacity, 50/s, 1000",
    "capacity, 50 per hour, 3600000",
    "capacity/s, 50, 1000",
    "Capacity/min, 50, 60000",
    "capacity per day, 50, 86400000",
    "capacity (/h), 50, 3600000"
  })
  void aCapacityKeepsItsPeriod(String heading, String cell, long period) {
    ProcessModel process =
        new OrderModel().with("notify", "qos.service", "sms").read(catalog(heading, cell));

    assertThat(process.capacities().of("notify")).containsEntry("x", new RateLimit(50, period));
    assertThat(process.warnings()).anyMatch(Capacities::asksForRate);
  }

  @ParameterizedTest
  @CsvSource({"0/s, above 0", "-1/s, above 0", "5/term, cannot have the unit"})
  void aBadCapacityIsAnError(String capacity, String cause) {
    ProcessModel process = new OrderModel().candidate("x", "x capacity=" + capacity).read();

    assertThat(process.errors()).singleElement().asString().contains("capacity", cause);
  }

  @Test
  void theProcessesOfAFileShareAServiceByTheirDemand() {
    String xml =
        """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
            xmlns:c="http://camunda.org/schema/1.0/bpmn">%s%s</definitions>"""
            .formatted(twoCalls("p", "30/s"), twoCalls("q", "10/s"));

    List<ProcessModel> both = OrderModel.read(xml, catalog("capacity", "40/s")).processes();

    assertThat(both)
        .flatMap(process -> process.problem().goals().rules().capacities())
        .containsExactly(
            new ContractTerms.Capacity(List.of("p1", "p2"), "x", 30),
            new ContractTerms.Capacity(List.of("q1", "q2"), "x", 10));
  }

  private static String twoCalls(String id, String rate) {
    String property =
        "<extensionElements><c:properties><c:property name='qos.%s' value='%s'/></c:properties>"
            + "</extensionElements>";
    return """
        <process id="%1$s">%2$s<startEvent id="%1$s0"/>
          <sequenceFlow id="%1$sa" sourceRef="%1$s0" targetRef="%1$s1"/>
          <serviceTask id="%1$s1">%3$s</serviceTask>
          <sequenceFlow id="%1$sb" sourceRef="%1$s1" targetRef="%1$s2"/>
          <serviceTask id="%1$s2">%3$s</serviceTask>
        </process>"""
        .formatted(
            id, property.formatted("arrivalRate", rate), property.formatted("service", "sms"));
  }
}
