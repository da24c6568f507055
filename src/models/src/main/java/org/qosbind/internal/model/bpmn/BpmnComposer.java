package org.qosbind.internal.model.bpmn;

import static org.qosbind.internal.model.graph.Report.LOOP_COUNT;
import static org.qosbind.internal.model.graph.Report.PROBABILITY;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.composition.Composition;
import org.qosbind.internal.composition.Node;
import org.qosbind.internal.model.graph.FlowGraph;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Qos;

/** Reads the control flow of a BPMN process as a composition. */
public final class BpmnComposer {
  private static final Set<String> TAKE_PROBABILITY =
      Set.of("sequenceFlow", "boundaryEvent", "startEvent");

  private final FlowNotes notes;
  private final Parts parts = new Parts();
  private final Remarks remarks = new Remarks();
  private final Map<XmlElement, Integer> contents = new HashMap<>();

  private BpmnComposer(FlowNotes notes) {
    this.notes = notes;
  }

  /**
   * Composes one process. Faults in the model or the notes become remarks. Thread-safe.
   *
   * @param definitions the root of the file that holds the process
   */
  public static Composed compose(XmlElement definitions, XmlElement process, FlowNotes notes) {
    return new BpmnComposer(notes).composeProcess(process);
  }

  private Composed composeProcess(XmlElement process) {
    List<XmlElement> scopes = new ArrayList<>(List.of(process));
    checkPlaces(process);
    for (int i = 0; i < scopes.size(); i++) {
      for (XmlElement element : Bpmn.children(scopes.get(i))) {
        checkPlaces(element);
        if (Bpmn.isScope(element)) {
          scopes.add(element);
        }
      }
    }
    // Inner scopes first, so that no depth of nesting needs recursion.
    int root = Parts.NOTHING;
    for (int i = scopes.size() - 1; i >= 0; i--) {
      root = composeScope(scopes.get(i));
      contents.put(scopes.get(i), root);
    }
    Composition composition = parts.build(root);
    Set<String> reached = composition.visits().keySet();
    notes.boundTasks().stream()
        .filter(task -> !reached.contains(task))
        .sorted()
        .forEach(task -> remarks.warning(task, "", "no route reaches it, so it counts as not run"));
    return new Composed(composition, List.copyOf(remarks.errors), List.copyOf(remarks.warnings));
  }

  private void checkPlaces(XmlElement element) {
    String id = Bpmn.id(element);
    if (notes.probabilities().containsKey(id) && !TAKE_PROBABILITY.contains(element.name())) {
      remarks.error(
          id,
          PROBABILITY,
          "it has no meaning here. Put it on a flow out of a choice, or on a boundary or start"
              + " event");
    }
    boolean repeats = Bpmn.is(element, "sequenceFlow") || Bpmn.multiInstance(element).isPresent();
    if (notes.loopCounts().containsKey(id) && !repeats) {
      remarks.error(
          id,
          LOOP_COUNT,
          "it has no meaning here. Put it on a multi-instance activity, or on the flow that goes"
              + " back");
    }
  }

  private int composeScope(XmlElement scope) {
    FlowGraph graph = new FlowGraph(Bpmn.id(scope), parts, remarks);
    int part = new ScopeMapper(scope, graph, notes, remarks).reduce(this::step);
    // An event subprocess starts at the latest when the rest of its scope ends.
    for (XmlElement handler : Bpmn.children(scope)) {
      if (Bpmn.isEventSubprocess(handler)) {
        String trigger = Bpmn.child(handler, "startEvent").map(Bpmn::id).orElse("");
        double probability = notes.probabilities().getOrDefault(trigger, 0.0);
        int optional = parts.xor(step(handler), probability, Parts.NOTHING, 1 - probability);
        part = parts.seq(part, optional);
      }
    }
    return part;
  }

  /** What runs when a token passes a flow node. */
  private int step(XmlElement element) {
    String id = Bpmn.id(element);
    Qos fixed = notes.fixed().get(id);
    int own = Parts.NOTHING;
    if (notes.boundTasks().contains(id)) {
      own = parts.add(new Node.Call(id));
    } else if (fixed != null) {
      own = parts.add(new Node.Fixed(id, fixed));
    } else if (Bpmn.is(element, "callActivity")) {
      remarks.warning(id, "", "the called process counts as nothing. State its QoS in qos.fixed");
    }
    int body = parts.seq(own, contents.getOrDefault(element, Parts.NOTHING));
    return Bpmn.multiInstance(element).map(loop -> instances(id, loop, body)).orElse(body);
  }

  private int instances(String id, XmlElement loop, int body) {
    if (body == Parts.NOTHING) {
      return body;
    }
    int count = Math.min(instanceCount(id, loop), Node.Loop.UNCOUNTED - 1);
    return Bpmn.value(loop, "isSequential").equals("true")
        ? parts.times(id, body, count)
        : parts.add(new Node.Copies(body, count));
  }

  private int instanceCount(String id, XmlElement loop) {
    Integer stated = notes.loopCounts().get(id);
    if (stated != null) {
      return stated;
    }
    String cardinality = Bpmn.child(loop, "loopCardinality").map(XmlElement::text).orElse("");
    String literal = cardinality.replaceFirst("^[$#]\\{(.*)}$", "$1").strip();
    if (literal.matches("[0-9]{1,9}")) {
      return Integer.parseInt(literal);
    }
    remarks.warning(
        id, LOOP_COUNT, "the number of instances is not known, so it counts as 1. State it here");
    return 1;
  }
}
