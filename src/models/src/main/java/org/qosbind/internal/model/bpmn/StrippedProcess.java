package org.qosbind.internal.model.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * As much of a process as it takes to compose it again: no diagram, scripts, labels or extensions.
 * Immutable and thread-safe.
 */
public final class StrippedProcess {
  private static final Set<String> DETAILS =
      Set.of(
          "sequenceFlow",
          "conditionExpression",
          "association",
          "standardLoopCharacteristics",
          "multiInstanceLoopCharacteristics",
          "loopCardinality");
  private static final Set<String> ATTRIBUTES =
      Set.of(
          "id",
          "sourceRef",
          "targetRef",
          "default",
          "attachedToRef",
          "cancelActivity",
          "triggeredByEvent",
          "isInterrupting",
          "isForCompensation",
          "isExecutable",
          "errorRef",
          "escalationRef",
          "isSequential");

  private final XmlElement process;
  private final FlowNotes notes;

  public StrippedProcess(XmlElement process, FlowNotes notes) {
    this.process = strip(process);
    this.notes = notes;
  }

  /** The same process with this value for {@link FlowNotes#raised()}. */
  public StrippedProcess raising(Map<String, Map<CallValues.Thrown, Double>> events) {
    return new StrippedProcess(process, notes.raising(events));
  }

  /** How often each error and escalation leaves one run of the process, on average. */
  public Map<CallValues.Thrown, Double> escaping() {
    return BpmnComposer.escaping(process, notes);
  }

  /** Composes the process with these values for {@link FlowNotes#counted()}. */
  public Composed compose(Map<String, Double> counted) {
    return compose(counted, Set.of());
  }

  /** The same, with a fixed step for each of these {@link Transactions#steps()}. */
  public Composed compose(Map<String, Double> counted, Set<String> steps) {
    return BpmnComposer.compose(process, notes.with(counted, steps));
  }

  private static XmlElement strip(XmlElement process) {
    List<XmlElement> kept = new ArrayList<>(List.of(process));
    for (int i = 0; i < kept.size(); i++) {
      kept.addAll(needed(kept.get(i)));
    }
    // Children first, so that no depth of nesting needs recursion.
    Map<XmlElement, XmlElement> stripped = new HashMap<>();
    for (int i = kept.size() - 1; i >= 0; i--) {
      XmlElement element = kept.get(i);
      Set<String> attributes = new HashSet<>(ATTRIBUTES);
      if (Bpmn.is(element, "linkEventDefinition")) {
        attributes.add("name");
      }
      String text = Bpmn.is(element, "loopCardinality") ? element.text() : "";
      List<XmlElement> children = needed(element).stream().map(stripped::get).toList();
      stripped.put(element, element.reducedTo(attributes, text, children));
    }
    return stripped.getOrDefault(process, process);
  }

  private static List<XmlElement> needed(XmlElement parent) {
    return Bpmn.children(parent).stream()
        .filter(
            child ->
                Bpmn.isFlowNode(child)
                    || DETAILS.contains(child.name())
                    || child.name().endsWith("EventDefinition"))
        .toList();
  }
}
