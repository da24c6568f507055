package org.qosbind.internal.model.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.model.xml.XmlElement;

/**
 * Writes processes that call each other as one, with an embedded subprocess for each call. For one
 * use.
 */
public final class Inliner {
  private static final List<String> EVENT_REFERENCES = List.of("errorRef", "escalationRef");
  private static final Set<String> REFERENCES =
      Set.of(
          "id", "sourceRef", "targetRef", "default", "attachedToRef", "errorRef", "escalationRef");

  /**
   * What an element was copied from.
   *
   * @param entry whether it is the start event of a called process
   */
  public record Origin(String prefix, XmlElement element, boolean entry) {}

  private final Map<XmlElement, Origin> origins = new HashMap<>();
  private final Map<String, String> eventCodes = new HashMap<>();

  /** Whether a call activity can start the process. */
  public static boolean isCallable(XmlElement process) {
    return starts(process).isEmpty() || entries(process).size() == 1;
  }

  private static List<XmlElement> starts(XmlElement process) {
    return Bpmn.children(process).stream().filter(node -> Bpmn.is(node, "startEvent")).toList();
  }

  /** Camunda takes the only start event, or else the one that is plain or has a timer. */
  private static List<XmlElement> entries(XmlElement process) {
    List<XmlElement> starts = starts(process);
    return starts.size() == 1
        ? starts
        : starts.stream()
            .filter(
                start ->
                    Bpmn.has(start, "timer")
                        || start.children().stream().noneMatch(Inliner::isTrigger))
            .toList();
  }

  private static boolean isTrigger(XmlElement element) {
    return element.name().endsWith("EventDefinition");
  }

  /**
   * A copy of the process in which each id starts with the prefix.
   *
   * @param prefix empty for the first caller
   * @param codes see {@link FlowNotes#eventCodes()}
   * @param called copies of the processes that take the place of call activities, by their plain
   *     ids
   */
  public XmlElement copy(
      XmlElement process,
      String prefix,
      Map<String, String> codes,
      Map<String, XmlElement> called) {
    List<XmlElement> entries = prefix.isEmpty() ? List.of() : entries(process);
    Set<XmlElement> left = prefix.isEmpty() ? Set.of() : leftOut(process, entries);
    List<XmlElement> elements = new ArrayList<>(List.of(process));
    for (int i = 0; i < elements.size(); i++) {
      elements.addAll(Bpmn.children(elements.get(i)));
    }
    Map<XmlElement, XmlElement> copies = new HashMap<>();
    // Children first, so that no depth of nesting needs recursion.
    for (int i = elements.size() - 1; i >= 0; i--) {
      XmlElement element = elements.get(i);
      List<XmlElement> children = new ArrayList<>();
      element.children().stream()
          .filter(child -> !left.contains(child))
          .forEach(child -> children.add(copies.getOrDefault(child, child)));
      XmlElement content = Bpmn.is(element, "callActivity") ? called.get(Bpmn.id(element)) : null;
      if (content != null) {
        children.addAll(content.children());
      }
      String name = content == null ? element.name() : "subProcess";
      XmlElement copy = element.prefixed(name, REFERENCES, prefix, children);
      copies.put(element, copy);
      origins.put(copy, new Origin(prefix, element, entries.contains(element)));
      for (String attribute : EVENT_REFERENCES) {
        String reference = Bpmn.value(element, attribute);
        if (!reference.isEmpty()) {
          eventCodes.put(prefix + reference, codes.getOrDefault(reference, reference));
        }
      }
    }
    return requireNonNull(copies.get(process));
  }

  /** What a call does not use: other start events, the trigger, and all that is no control flow. */
  private static Set<XmlElement> leftOut(XmlElement process, List<XmlElement> entries) {
    Set<XmlElement> left = new HashSet<>(starts(process));
    entries.forEach(left::remove);
    Set<String> otherStarts = new HashSet<>();
    left.forEach(start -> otherStarts.add(Bpmn.id(start)));
    entries.forEach(
        entry -> entry.children().stream().filter(Inliner::isTrigger).forEach(left::add));
    for (XmlElement child : process.children()) {
      boolean flow =
          Bpmn.is(child, "sequenceFlow") && !otherStarts.contains(Bpmn.value(child, "sourceRef"));
      if (!(flow || Bpmn.isFlowNode(child) || Bpmn.is(child, "association"))) {
        left.add(child);
      }
    }
    return left;
  }

  public Origin origin(XmlElement copy) {
    return requireNonNull(origins.get(copy));
  }

  /** The value for {@link FlowNotes#eventCodes()} of all copies. */
  public Map<String, String> eventCodes() {
    return Map.copyOf(eventCodes);
  }
}
