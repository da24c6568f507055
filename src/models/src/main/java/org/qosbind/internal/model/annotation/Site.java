package org.qosbind.internal.model.annotation;

import java.util.Set;
import org.qosbind.internal.model.xml.XmlElement;

/** A kind of BPMN element that carries annotations. */
public enum Site {
  CALL("a service task or a send task"),
  STEP("an activity or an event that waits"),
  BRANCH("a flow out of a choice, a boundary event or a start event"),
  LOOP("a multi-instance activity or the flow that goes back"),
  PROCESS("the process");

  private static final Set<String> OTHER_ACTIVITIES =
      Set.of("task", "callActivity", "subProcess", "adHocSubProcess", "transaction");

  private final String description;

  Site(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  public boolean includes(XmlElement element) {
    String kind = element.name();
    return switch (this) {
      case CALL -> kind.equals("serviceTask") || kind.equals("sendTask");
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
