package org.qosbind.internal.model.bpmn;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.model.annotation.Site;
import org.qosbind.internal.model.xml.XmlElement;

/** BPMN's vocabulary for control flow. */
public final class Bpmn {
  public static final String NAMESPACE = Site.BPMN;
  private static final Set<String> SCOPES = Set.of("subProcess", "transaction", "adHocSubProcess");

  private Bpmn() {}

  /** The children that BPMN itself defines. */
  static List<XmlElement> children(XmlElement parent) {
    return parent.children().stream().filter(child -> child.namespace().equals(NAMESPACE)).toList();
  }

  static Optional<XmlElement> child(XmlElement parent, String name) {
    return children(parent).stream().filter(child -> is(child, name)).findFirst();
  }

  /** An attribute's value, or "". */
  public static String value(XmlElement element, String attribute) {
    return element.value(attribute);
  }

  public static String id(XmlElement element) {
    return value(element, "id");
  }

  static boolean is(XmlElement element, String name) {
    return element.name().equals(name);
  }

  static boolean isScope(XmlElement element) {
    return SCOPES.contains(element.name());
  }

  static boolean isEventSubprocess(XmlElement element) {
    return isScope(element) && value(element, "triggeredByEvent").equals("true");
  }

  static boolean isActivity(XmlElement element) {
    return element.name().endsWith("Task")
        || is(element, "task")
        || is(element, "callActivity")
        || isScope(element);
  }

  static boolean isGateway(XmlElement element) {
    return element.name().endsWith("Gateway");
  }

  static boolean isFlowNode(XmlElement element) {
    return isActivity(element) || isGateway(element) || element.name().endsWith("Event");
  }

  /** Whether the event has a definition of this kind, such as "error". */
  static boolean has(XmlElement event, String kind) {
    return child(event, kind + "EventDefinition").isPresent();
  }

  /** Whether a boundary event, or an event subprocess's start, breaks off what it watches. */
  static boolean interrupts(XmlElement event) {
    String flag = is(event, "boundaryEvent") ? "cancelActivity" : "isInterrupting";
    boolean always = has(event, "error") || has(event, "cancel");
    return always || !(has(event, "compensate") || value(event, flag).equals("false"));
  }

  /** Whether the node lies outside the flow, as a compensation handler or its boundary event. */
  static boolean isCompensation(XmlElement node) {
    return value(node, "isForCompensation").equals("true")
        || (is(node, "boundaryEvent") && has(node, "compensate"));
  }

  /** Whether a flow out of {@code source} may be left out. */
  static boolean isConditional(XmlElement flow, XmlElement source) {
    return child(flow, "conditionExpression").isPresent()
        || id(flow).equals(source.attribute("default"));
  }

  /** The value for {@link FlowNotes#eventCodes()}. */
  public static Map<String, String> eventCodes(XmlElement definitions) {
    Map<String, String> codes = new HashMap<>();
    for (XmlElement child : children(definitions)) {
      if (!id(child).isEmpty() && (is(child, "error") || is(child, "escalation"))) {
        codes.put(id(child), value(child, child.name() + "Code"));
      }
    }
    return Map.copyOf(codes);
  }

  /** The pools of each of the file's processes that has any, by its id. */
  public static Map<String, List<XmlElement>> pools(XmlElement definitions) {
    Map<String, List<XmlElement>> pools =
        children(definitions).stream()
            .flatMap(child -> children(child).stream())
            .filter(child -> is(child, "participant") && child.attribute("processRef") != null)
            .collect(
                Collectors.groupingBy(
                    pool -> value(pool, "processRef"), HashMap::new, Collectors.toList()));
    pools
        .keySet()
        .retainAll(
            children(definitions).stream()
                .filter(child -> is(child, "process"))
                .map(Bpmn::id)
                .collect(Collectors.toSet()));
    return pools;
  }

  static Optional<XmlElement> multiInstance(XmlElement activity) {
    return child(activity, "multiInstanceLoopCharacteristics");
  }
}
