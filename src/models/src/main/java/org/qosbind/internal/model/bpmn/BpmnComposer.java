package org.qosbind.internal.model.bpmn;

import static org.qosbind.internal.model.graph.Report.LOOP_COUNT;
import static org.qosbind.internal.model.graph.Report.PROBABILITY;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntUnaryOperator;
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
  private static final int MOST_INSTANCES = Node.Loop.UNCOUNTED - 1;

  private final FlowNotes notes;
  private final Parts parts = new Parts();
  private final Remarks remarks = new Remarks();
  private final Map<XmlElement, Integer> contents = new HashMap<>();
  private final List<Frequency> frequencies = new ArrayList<>();

  private BpmnComposer(FlowNotes notes) {
    this.notes = notes;
  }

  /** Composes one process. Faults in the model or the notes become remarks. Thread-safe. */
  public static Composed compose(XmlElement process, FlowNotes notes) {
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
    return new Composed(
        composition, List.copyOf(remarks.errors), List.copyOf(remarks.warnings), frequencies);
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
    Passages passages = new Passages(scope);
    ScopeMapper mapper = new ScopeMapper(scope, graph, notes, passages, remarks);
    int part = mapper.reduce(node -> step(node, passages));
    frequencies.addAll(mapper.frequencies());
    // An event subprocess starts at the latest when the rest of its scope ends.
    for (XmlElement handler : Bpmn.children(scope)) {
      if (Bpmn.isEventSubprocess(handler)) {
        String trigger = Bpmn.child(handler, "startEvent").map(Bpmn::id).orElse("");
        part = parts.seq(part, optional(trigger, step(handler, passages), passages));
      }
    }
    return part;
  }

  private int optional(String trigger, int handler, Passages passages) {
    double declared = notes.probabilities().getOrDefault(trigger, 0.0);
    if (!trigger.isEmpty()) {
      Branches.Way way = new Branches.Way(trigger, trigger, declared);
      frequencies.add(new Branches(List.of(way), true, passages.throughScope()));
    }
    double probability = Math.min(1, notes.counted().getOrDefault(trigger, declared));
    return parts.xor(handler, probability, Parts.NOTHING, 1 - probability);
  }

  /** What runs when a token passes a flow node. */
  private int step(XmlElement element, Passages passages) {
    String id = Bpmn.id(element);
    Qos fixed = notes.fixed().get(id);
    int own = Parts.NOTHING;
    if (notes.boundTasks().contains(id)) {
      own = parts.add(new Node.Call(id));
    } else if (fixed != null) {
      own = parts.add(new Node.Fixed(id, fixed));
    }
    int body = parts.seq(own, contents.getOrDefault(element, Parts.NOTHING));
    return Bpmn.multiInstance(element)
        .map(loop -> instances(element, loop, body, passages))
        .orElse(body);
  }

  private int instances(XmlElement activity, XmlElement loop, int body, Passages passages) {
    if (body == Parts.NOTHING) {
      return body;
    }
    String id = Bpmn.id(activity);
    OptionalInt known = instanceCount(id, loop);
    int count = Math.min(known.orElse(1), MOST_INSTANCES);
    boolean inRow = Bpmn.value(loop, "isSequential").equals("true");
    IntUnaryOperator runs =
        n -> inRow ? parts.times(id, body, n) : parts.add(new Node.Copies(body, n));
    Passage passage =
        inRow ? passages.through(activity) : Passage.instant(List.of(Instances.body(id)));
    frequencies.add(new Instances(id, count, passage));
    Double counted = notes.counted().get(Instances.body(id));
    if (counted == null) {
      return runs.applyAsInt(count);
    }
    double mean = Math.min(counted, known.isPresent() ? count : MOST_INSTANCES);
    int below = (int) mean;
    int usual = below == 0 ? Parts.NOTHING : runs.applyAsInt(below);
    if (mean > below) {
      usual = parts.xor(usual, below + 1 - mean, runs.applyAsInt(below + 1), mean - below);
    }
    // The declared count stays a route.
    return Math.ceil(mean) < count ? parts.xor(usual, 1, runs.applyAsInt(count), 0) : usual;
  }

  private OptionalInt instanceCount(String id, XmlElement loop) {
    Integer stated = notes.loopCounts().get(id);
    if (stated != null) {
      return OptionalInt.of(stated);
    }
    String cardinality = Bpmn.child(loop, "loopCardinality").map(XmlElement::text).orElse("");
    String literal = cardinality.replaceFirst("^[$#]\\{(.*)}$", "$1").strip();
    if (literal.matches("[0-9]{1,9}")) {
      return OptionalInt.of(Integer.parseInt(literal));
    }
    remarks.warning(
        id, LOOP_COUNT, "the number of instances is not known, so it counts as 1. State it here");
    return OptionalInt.empty();
  }
}
