package org.qosbind.internal.model.annotation;

import java.util.Set;
import java.util.stream.Stream;
import org.qosbind.internal.model.xml.XmlElement;

/** A kind of BPMN element that carries annotations. */
public enum Site {
  CALL(
      "a service task, a send task, or a business rule task or message event with an implementation"),
  CALL_OR_PROCESS("a task with candidates or the process"),
  CALL_ACTIVITY("a call activity"),
  STEP("an activity or an event that waits"),
  BRANCH("a flow out of a choice, a boundary event or a start event"),
  LOOP("a multi-instance activity or the flow that goes back"),
  PROCESS("the process");

  /** The namespace of those elements. */
  public static final String BPMN = "http://www.omg.org/spec/BPMN/20100524/MODEL";

  private static final Set<String> OTHER_ACTIVITIES =
      Set.of("task", "callActivity", "subProcess", "adHocSubProcess", "transaction");

  private final String description;

  Site(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  /** The element whose attributes say how a call is made. A message event leaves it to a child. */
  public static XmlElement implementer(XmlElement element) {
    return element.name().equals("intermediateThrowEvent") || element.name().equals("endEvent")
        ? element.children().stream()
            .filter(child -> child.name().equals("messageEventDefinition"))
            .findFirst()
            .orElse(element)
        : element;
  }

  public static boolean isExternal(XmlElement element) {
    return Annotated.extension(implementer(element), "type")
        .filter("external"::equalsIgnoreCase)
        .isPresent();
  }

  private static boolean isImplemented(XmlElement element) {
    return (element.name().equals("businessRuleTask")
            || element.name().equals("messageEventDefinition"))
        && Annotated.extension(element, "decisionRef").isEmpty()
        && (Stream.of("class", "delegateExpression", "expression", "type")
                .anyMatch(name -> Annotated.extension(element, name).isPresent())
            || element.children().stream()
                .flatMap(child -> child.children().stream())
                .anyMatch(child -> child.name().equals("connector")));
  }

  public boolean includes(XmlElement element) {
    String kind = element.name();
    return switch (this) {
      case CALL ->
          kind.equals("serviceTask")
              || kind.equals("sendTask")
              || isImplemented(implementer(element));
      case CALL_OR_PROCESS -> CALL.includes(element) || PROCESS.includes(element);
      case CALL_ACTIVITY -> kind.equals("callActivity");
      case STEP ->
          kind.endsWith("Task") || kind.endsWith("Event") || OTHER_ACTIVITIES.contains(kind);
      case BRANCH -> Set.of("sequenceFlow", "boundaryEvent", "startEvent").contains(kind);
      case LOOP ->
          kind.equals("sequenceFlow")
              || element.children().stream()
                  .anyMatch(c -> c.name().endsWith("LoopCharacteristics"));
      case PROCESS -> kind.equals("process");
    };
  }
}
