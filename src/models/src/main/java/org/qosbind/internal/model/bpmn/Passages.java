package org.qosbind.internal.model.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.model.xml.XmlElement;

/** Finds the counts by which tokens enter and leave one scope and the nodes directly inside it. */
final class Passages {
  private final XmlElement scope;
  private final Throws thrown;
  private final Map<String, List<XmlElement>> flowsFrom = new HashMap<>();
  private final Map<String, List<String>> interruptions = new HashMap<>();

  Passages(XmlElement scope, Throws thrown) {
    this.scope = scope;
    this.thrown = thrown;
    for (XmlElement element : Bpmn.children(scope)) {
      if (Bpmn.is(element, "sequenceFlow")) {
        flowsFrom
            .computeIfAbsent(Bpmn.value(element, "sourceRef"), k -> new ArrayList<>())
            .add(element);
      } else if (Bpmn.is(element, "boundaryEvent") && Bpmn.interrupts(element)) {
        interruptions
            .computeIfAbsent(Bpmn.value(element, "attachedToRef"), k -> new ArrayList<>())
            .add(Bpmn.id(element));
      }
    }
  }

  /** From a node's start to its end, normal or by a boundary event. */
  Passage through(XmlElement node) {
    String id = Bpmn.id(node);
    List<String> start = List.of(start(node));
    List<String> ends = new ArrayList<>(onward(node));
    if (ends.isEmpty()) {
      return Passage.instant(start);
    }
    ends.addAll(interruptions.getOrDefault(id, List.of()));
    ends.addAll(thrown.escaping(node));
    boolean once = flows(node).stream().anyMatch(flow -> !Bpmn.isConditional(flow, node));
    return new Passage(start, List.copyOf(ends), once);
  }

  /** The count of a node's runs, each with all of its instances. */
  static String start(XmlElement node) {
    return Bpmn.multiInstance(node).isPresent() ? InstanceCount.body(Bpmn.id(node)) : Bpmn.id(node);
  }

  /** The counts that tell how often a node picks among its flows; none where no count does. */
  List<String> decisions(XmlElement node, boolean joins) {
    if (flows(node).stream().anyMatch(flow -> !Bpmn.isConditional(flow, node))) {
      return onward(node);
    }
    boolean leftOtherwise =
        interruptions.containsKey(Bpmn.id(node)) || !thrown.escaping(node).isEmpty();
    return joins || leftOtherwise ? List.of() : List.of(start(node));
  }

  /** The flows that tell a node's normal end: one that is always taken, or else all. */
  private List<String> onward(XmlElement node) {
    return flows(node).stream()
        .filter(flow -> !Bpmn.isConditional(flow, node))
        .findFirst()
        .map(flow -> List.of(Bpmn.id(flow)))
        .orElseGet(() -> flows(node).stream().map(Bpmn::id).toList());
  }

  /** From the scope's start to any of its ends, or to an event subprocess that breaks it off. */
  Passage throughScope() {
    Set<String> handlers =
        Bpmn.children(scope).stream()
            .filter(Bpmn::isEventSubprocess)
            .flatMap(handler -> Bpmn.child(handler, "startEvent").stream())
            .filter(Bpmn::interrupts)
            .map(Bpmn::id)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    List<String> ends = new ArrayList<>(handlers);
    for (XmlElement node : Bpmn.children(scope)) {
      if (Bpmn.isFlowNode(node)
          && !Bpmn.isEventSubprocess(node)
          && flows(node).isEmpty()
          && !Bpmn.isCompensation(node)
          && !Bpmn.has(node, "link")
          && thrown.of(node).filter(signal -> handlers.contains(signal.catcher())).isEmpty()) {
        ends.add(Bpmn.id(node));
      }
    }
    return new Passage(List.of(Bpmn.id(scope)), List.copyOf(ends), false);
  }

  private List<XmlElement> flows(XmlElement node) {
    return flowsFrom.getOrDefault(Bpmn.id(node), List.of());
  }
}
