package org.qosbind.internal.model.bpmn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qosbind.internal.model.xml.XmlElement;

/** Finds the handler that undoes each activity of a process. */
final class Compensations {
  /** A compensation boundary event, and the activity that is associated with it. */
  record Handler(String event, XmlElement activity) {}

  private final Map<String, Handler> handlers = new HashMap<>();

  /** An association may stand in any of the scopes, whatever it connects. */
  Compensations(List<XmlElement> scopes) {
    List<XmlElement> all = scopes.stream().flatMap(scope -> Bpmn.children(scope).stream()).toList();
    Map<String, XmlElement> byId = new HashMap<>();
    all.forEach(element -> byId.putIfAbsent(Bpmn.id(element), element));
    for (XmlElement association : all) {
      XmlElement event = byId.get(Bpmn.value(association, "sourceRef"));
      XmlElement handler = byId.get(Bpmn.value(association, "targetRef"));
      if (Bpmn.is(association, "association")
          && event != null
          && handler != null
          && Bpmn.has(event, "compensate")
          && Bpmn.isActivity(handler)) {
        handlers.put(Bpmn.value(event, "attachedToRef"), new Handler(Bpmn.id(event), handler));
      }
    }
  }

  Optional<Handler> of(XmlElement activity) {
    return Optional.ofNullable(handlers.get(Bpmn.id(activity)));
  }
}
