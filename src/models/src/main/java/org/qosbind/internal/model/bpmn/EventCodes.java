package org.qosbind.internal.model.bpmn;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.model.xml.XmlElement;

/** Reads the codes by which errors and escalations are matched with their catchers. */
public final class EventCodes {
  private EventCodes() {}

  /** The value for {@link FlowNotes#eventCodes()}. */
  public static Map<String, String> of(XmlElement definitions) {
    Map<String, String> codes = new HashMap<>();
    for (XmlElement child : Bpmn.children(definitions)) {
      if (Bpmn.is(child, "error") || Bpmn.is(child, "escalation")) {
        codes.put(Bpmn.id(child), Bpmn.value(child, child.name() + "Code"));
      }
    }
    codes.remove("");
    return Map.copyOf(codes);
  }
}
