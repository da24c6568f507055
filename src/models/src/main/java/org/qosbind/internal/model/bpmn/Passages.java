package org.qosbind.internal.model.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.xml.XmlElement;

/** Finds the counts by which tokens enter and leave one scope and the nodes directly inside it. */
final class Passages {
  private final XmlElement scope;
  private final Map<String, List<XmlElement>> flowsFrom = new HashMap<>();
  private final Map<String, List<String>> interruptions = new HashMap<>();

  Passages(XmlElement scope) {
    this.scope = scope;
    for (XmlElement element : Bpmn.children(scope)) {
      if (Bpmn.is(element, "sequenceFlow")) {
        flowsFrom
            .computeIfAbsent(Bpmn.value(element, "sourceRef"), k -> new ArrayList<>())
            .add(element);
      } else if (Bpmn.is(element, "boundaryEvent")
          && !Bpmn.value(element, "cancelActivity").equals("false")
          && Bpmn.child(element, "compensateEventDefinition").isEmpty()) {
        interruptions
            .computeIfAbsent(Bpmn.value(element, "attachedToRef"), k -> new ArrayList<>())
            .add(Bpmn.id(element));
      }
    }
  }

  /** From a node's start to its end, normal or by a boundary event. */
  Passage through(XmlElement node) {
    String id = Bpmn.id(node);
    List<String> start = List.of(Bpmn.multiInstance(node).isPresent() ? Instances.body(id) : id);
    List<String> ends = new ArrayList<>(onward(node));
    if (ends.isEmpty()) {
      return Passage.instant(start);
    }
    ends.addAll(interruptions.getOrDefault(id, List.of()));
    boolean once = flows(node).stream().anyMatch(flow -> !Bpmn.isConditional(flow, node));
    return new Passage(start, List.copyOf(ends), once);
  }

  /** The flows that tell a node's normal end: one that is always taken, or else all. */
  List<String> onward(XmlElement node) {
    return flows(node).stream()
        .filter(flow -> !Bpmn.isConditional(flow, node))
        .findFirst()
        .map(flow -> List.of(Bpmn.id(flow)))
        .orElseGet(() -> flows(node).stream().map(Bpmn::id).toList());
  }

  /** From the scope's start to any of its ends, or to an event subprocess that breaks it off. */
  Passage throughScope() {
    List<String> ends = new ArrayList<>();
    for (XmlElement node : Bpmn.children(scope)) {
      if (Bpmn.isEventSubprocess(node)) {
        Bpmn.child(node, "startEvent")
            .filter(trigger -> !Bpmn.value(trigger, "isInterrupting").equals("false"))
            .ifPresent(trigger -> ends.add(Bpmn.id(trigger)));
      } else if (Bpmn.isFlowNode(node)
          && flows(node).isEmpty()
          && Bpmn.child(node, "linkEventDefinition").isEmpty()) {
        ends.add(Bpmn.id(node));
      }
    }
    return new Passage(List.of(Bpmn.id(scope)), List.copyOf(ends), false);
  }

  private List<XmlElement> flows(XmlElement node) {
    return flowsFrom.getOrDefault(Bpmn.id(node), List.of());
  }
}
