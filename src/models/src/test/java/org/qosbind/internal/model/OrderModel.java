package org.qosbind.internal.model;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.stream.Stream;
import org.qosbind.internal.model.annotation.Overlay;
import org.qosbind.internal.model.catalog.Catalog;

/** A process 'order' with one task 'notify', to which tests add annotations. */
public final class OrderModel {
  private final Map<String, String> properties = new HashMap<>();

  public OrderModel with(String element, String name, String value) {
    String escaped = value.replace("&", "&amp;").replace("<", "&lt;");
    properties.merge(
        element, "<c:property name=\"%s\" value=\"%s\"/>".formatted(name, escaped), String::concat);
    return this;
  }

  public OrderModel goal(String name, String value) {
    return with("order", name, value);
  }

  OrderModel candidate(String id, String value) {
    return with("notify", "qos.candidate." + id, value);
  }

  String xml() {
    return """
        <definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"
            xmlns:c="http://camunda.org/schema/1.0/bpmn">
          <collaboration id="all"><participant id="pool">%s</participant></collaboration>
          <process id="order">%s
            <startEvent id="start"/>
            <sequenceFlow id="a" sourceRef="start" targetRef="notify"/>
            <serviceTask id="notify">%s</serviceTask>
            <sequenceFlow id="b" sourceRef="notify" targetRef="check"/>
            <userTask id="check">%s</userTask>
            <sequenceFlow id="c" sourceRef="check" targetRef="done"/>
            <exclusiveGateway id="done"/>
            <sequenceFlow id="again" sourceRef="done" targetRef="notify">%s</sequenceFlow>
            <sequenceFlow id="d" sourceRef="done" targetRef="end"/>
            <endEvent id="end"/>
          </process>
        </definitions>
        """
        .formatted(
            Stream.of("pool", "order", "notify", "check", "again").map(this::extensions).toArray());
  }

  private String extensions(String element) {
    return "<extensionElements><c:properties>"
        + properties.getOrDefault(element, "")
        + "</c:properties></extensionElements>";
  }

  /** As the command line reads it: a file that is no model is an error. */
  static ModelFile readAsModel(String file, byte[] content) {
    return ModelReader.readModel(
        new ModelReader.Input(file, content), Catalog.EMPTY, Overlay.NONE, new HashSet<>());
  }

  static ModelFile read(String xml, Catalog catalog) {
    return ModelReader.read("order.bpmn", xml.getBytes(StandardCharsets.UTF_8), catalog);
  }

  public ProcessModel read(Catalog catalog) {
    return read(xml(), catalog).processes().get(0);
  }

  public ProcessModel read() {
    return read(Catalog.EMPTY);
  }
}
