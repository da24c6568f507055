package org.qosbind.cockpit;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.UUID;

/** The process of the routes' tests. Its endpoints are never called. */
final class Orders {
  static final String FAST = "fast/<b>\"ü?%";
  static final String CHEAP = "cheap";
  static final String MEAN = "mean cost &lt;= 0.02";

  private Orders() {}

  static List<String> posts() {
    return List.of(
        "drain",
        "restore",
        "values",
        "reset",
        "preview/drain",
        "preview/restore",
        "preview/values",
        "preview/reset");
  }

  /** A new process, in which {@link #MEAN} gives each candidate half of the calls. */
  static String bpmn(String constraint) {
    return process(
        """
        <extensionElements><camunda:properties>
          <camunda:property name="qos.weight.reputation" value="1"/>
          <camunda:property name="qos.constraint.price" value="%s"/>
        </camunda:properties></extensionElements>
        """
            .formatted(constraint),
        """
        <extensionElements><camunda:properties>
          <camunda:property name="qos.candidate.fast/&lt;b&gt;&quot;ü?%"
              value="https://secretUser:secretWord@fast.example/sms?key=secretKey cost=0.03 reputation=5"/>
          <camunda:property name="qos.candidate.cheap"
              value="https://cheap.example/sms cost=0.01 reputation=1"/>
        </camunda:properties></extensionElements>
        """);
  }

  static String unbound() {
    return process("", "");
  }

  /** A valid body for the route. */
  static String body(String route, String candidate) {
    ObjectNode body =
        JsonNodeFactory.instance.objectNode().put("taskId", "notify").put("candidateId", candidate);
    if (route.endsWith("values")) {
      body.putObject("values").put("cost", 0.05);
    }
    return body.toString();
  }

  private static String process(String goals, String candidates) {
    return """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
            xmlns:camunda="http://camunda.org/schema/1.0/bpmn" targetNamespace="test">
          <process id="order-%s" isExecutable="true" camunda:historyTimeToLive="1">
            %s
            <startEvent id="start"/>
            <sequenceFlow id="in" sourceRef="start" targetRef="notify"/>
            <serviceTask id="notify" name="Notify &lt;all&gt;" camunda:expression="${true}">%s</serviceTask>
            <sequenceFlow id="out" sourceRef="notify" targetRef="end"/>
            <endEvent id="end"/>
          </process>
        </definitions>
        """
        .formatted(UUID.randomUUID(), goals, candidates);
  }
}
