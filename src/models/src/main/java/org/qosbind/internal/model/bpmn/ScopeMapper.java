package org.qosbind.internal.model.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.qosbind.internal.model.graph.FlowGraph;
import org.qosbind.internal.model.graph.Report;
import org.qosbind.internal.model.graph.Vertex;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.model.xml.XmlElement;

/** Maps the flow nodes and sequence flows directly inside one scope to a flow graph. */
final class ScopeMapper {
  private final XmlElement scope;
  private final FlowGraph graph;
  private final FlowNotes notes;
  private final Passages passages;
  private final Report report;
  private final Map<String, XmlElement> nodes = new LinkedHashMap<>();
  private final Map<String, Vertex> entries = new HashMap<>();
  private final Map<String, List<XmlElement>> flowsFrom = new HashMap<>();
  private final Map<String, List<XmlElement>> eventsOn = new HashMap<>();
  private final Map<String, String> linkTargets = new HashMap<>();

  // The notes that the graph has to interpret: those of the elements that became edges.
  private final Map<String, Double> probabilities = new HashMap<>();
  private final Map<String, Integer> loopCounts = new HashMap<>();

  /** The choices that tokens wait at, or that have a way without a count of its own. */
  private final Map<Vertex, Passage> passageOf = new HashMap<>();

  /** For a flow that an engine does not take, the event that it starts instead. */
  private final Map<String, String> countedAs = new HashMap<>();

  ScopeMapper(
      XmlElement scope, FlowGraph graph, FlowNotes notes, Passages passages, Report report) {
    this.scope = scope;
    this.graph = graph;
    this.notes = notes;
    this.passages = passages;
    this.report = report;
  }

  /** The scope as one part, given the part that each flow node runs. */
  int reduce(ToIntFunction<XmlElement> steps) {
    List<XmlElement> elements = Bpmn.children(scope);
    for (XmlElement element : elements) {
      if (Bpmn.isFlowNode(element) && !Bpmn.isEventSubprocess(element)) {
        addNode(element, steps.applyAsInt(element));
      }
    }
    elements.stream().filter(element -> Bpmn.is(element, "sequenceFlow")).forEach(this::addFlow);
    connectStarts();
    nodes.values().forEach(this::connectNode);
    return graph.reduce(probabilities, loopCounts, notes.counted());
  }

  /** The choices that an engine can count. Known once the scope is reduced. */
  List<Frequency> frequencies() {
    List<Frequency> found = new ArrayList<>();
    graph
        .shares()
        .forEach(
            (choice, shares) -> {
              List<Branches.Way> ways =
                  shares.entrySet().stream()
                      .filter(way -> !way.getKey().isEmpty())
                      .map(way -> way(way.getKey(), way.getValue()))
                      .toList();
              Passage own = Passage.instant(ways.stream().map(Branches.Way::key).toList());
              Passage passage = passageOf.getOrDefault(choice, own);
              found.add(new Branches(ways, shares.containsKey(""), passage));
            });
    return found;
  }

  private Branches.Way way(String element, double share) {
    return new Branches.Way(element, countedAs.getOrDefault(element, element), share);
  }

  private void addNode(XmlElement node, int part) {
    String id = Bpmn.id(node);
    if (nodes.putIfAbsent(id, node) != null) {
      return;
    }
    entries.put(
        id,
        switch (node.name()) {
          case "parallelGateway" -> graph.add(id, Kind.JOIN);
          case "inclusiveGateway" -> graph.add(id, Kind.OPTIONAL_JOIN);
          default -> graph.addStep(id, part, Bpmn.isActivity(node));
        });
    if (Bpmn.is(node, "boundaryEvent") && Bpmn.child(node, "compensateEventDefinition").isEmpty()) {
      eventsOn.computeIfAbsent(Bpmn.value(node, "attachedToRef"), k -> new ArrayList<>()).add(node);
    } else if (Bpmn.is(node, "intermediateCatchEvent")) {
      Bpmn.child(node, "linkEventDefinition")
          .ifPresent(link -> linkTargets.put(Bpmn.value(link, "name"), id));
    }
  }

  private void addFlow(XmlElement flow) {
    String id = Bpmn.id(flow);
    for (String end : List.of("sourceRef", "targetRef")) {
      if (!nodes.containsKey(Bpmn.value(flow, end))) {
        report.error(id, "", end + " '" + Bpmn.value(flow, end) + "' is no element of its scope");
        return;
      }
    }
    flowsFrom.computeIfAbsent(Bpmn.value(flow, "sourceRef"), k -> new ArrayList<>()).add(flow);
    Integer count = notes.loopCounts().get(id);
    if (count != null) {
      loopCounts.put(id, count);
    }
  }

  private void connectStarts() {
    Vertex choice = follow(graph.start(), Bpmn.id(scope), Kind.CHOICE);
    for (XmlElement node : nodes.values()) {
      if (Bpmn.is(node, "startEvent")) {
        // In an event subprocess, the probability says how often the scope runs at all.
        String noted = Bpmn.isEventSubprocess(scope) ? "" : withProbability(node);
        graph.connect(choice, entry(Bpmn.id(node)), noted);
      }
    }
  }

  private void connectNode(XmlElement node) {
    String id = Bpmn.id(node);
    Vertex done = connectBoundaryEvents(node);
    List<XmlElement> flows = flowsFrom.getOrDefault(id, List.of());
    if (Bpmn.is(node, "parallelGateway")) {
      connectFlows(follow(done, id, Kind.FORK), flows);
    } else if (Bpmn.is(node, "inclusiveGateway") && flows.size() > 1) {
      report.warning(id, "", "all its flows count as taken, so the result is an upper bound");
      Vertex fork = follow(done, id, Kind.FORK);
      flows.forEach(flow -> graph.connect(fork, target(flow), Bpmn.id(flow)));
    } else if (Bpmn.is(node, "eventBasedGateway")) {
      Vertex choice = follow(done, id, Kind.CHOICE);
      connectFlows(choice, flows);
      flows.forEach(flow -> countedAs.put(Bpmn.id(flow), Bpmn.value(flow, "targetRef")));
      List<String> events = flows.stream().map(flow -> Bpmn.value(flow, "targetRef")).toList();
      passageOf.put(choice, new Passage(List.of(id), events, true));
    } else if (Bpmn.isGateway(node)) {
      connectFlows(follow(done, id, Kind.CHOICE), flows);
    } else if (flows.size() > 1) {
      connectImplicitSplit(node, done, flows);
    } else if (flows.isEmpty() && Bpmn.is(node, "intermediateThrowEvent")) {
      Bpmn.child(node, "linkEventDefinition")
          .map(link -> linkTargets.get(Bpmn.value(link, "name")))
          .ifPresent(target -> graph.connect(done, entry(target), ""));
    } else {
      connectFlows(done, flows);
    }
  }

  /** Returns the vertex at which the node has ended normally. */
  private Vertex connectBoundaryEvents(XmlElement node) {
    String id = Bpmn.id(node);
    Vertex done = entry(id);
    List<XmlElement> interrupting = new ArrayList<>();
    for (XmlElement event : eventsOn.getOrDefault(id, List.of())) {
      if (Bpmn.value(event, "cancelActivity").equals("false")) {
        // The event comes at the latest when the activity ends.
        done = follow(done, Bpmn.id(event), Kind.FORK);
        interrupt(done, Bpmn.id(event), List.of(event), node);
      } else {
        interrupting.add(event);
      }
    }
    return interrupting.isEmpty() ? done : interrupt(done, id, interrupting, node);
  }

  /** Adds a choice among events, and returns the vertex at which none of them has come. */
  private Vertex interrupt(Vertex from, String id, List<XmlElement> events, XmlElement activity) {
    Vertex choice = follow(from, id, Kind.INTERRUPTION);
    passageOf.put(choice, passages.through(activity));
    Vertex undisturbed = follow(choice, id, Kind.STEP);
    events.forEach(e -> graph.connectRare(choice, entry(Bpmn.id(e)), withProbability(e)));
    return undisturbed;
  }

  /** Flows without a condition are all taken; the others are read as one choice beside them. */
  private void connectImplicitSplit(XmlElement node, Vertex done, List<XmlElement> flows) {
    String id = Bpmn.id(node);
    Vertex fork = follow(done, id, Kind.FORK);
    List<XmlElement> conditional = new ArrayList<>();
    for (XmlElement flow : flows) {
      if (Bpmn.isConditional(flow, node)) {
        conditional.add(flow);
      } else {
        connectFlows(fork, List.of(flow));
      }
    }
    if (!conditional.isEmpty()) {
      Vertex choice = follow(fork, id, Kind.CHOICE);
      connectFlows(choice, conditional);
      if (conditional.size() == 1 && node.attribute("default") == null) {
        follow(choice, id, Kind.STEP);
        passageOf.put(choice, Passage.instant(passages.onward(node)));
      }
    }
  }

  private void connectFlows(Vertex from, List<XmlElement> flows) {
    flows.forEach(flow -> graph.connect(from, target(flow), withProbability(flow)));
  }

  private Vertex follow(Vertex from, String id, Kind kind) {
    Vertex next = graph.add(id, kind);
    graph.connect(from, next, "");
    return next;
  }

  /** Hands the element's probability, if it has one, to the graph, and returns its id. */
  private String withProbability(XmlElement element) {
    String id = Bpmn.id(element);
    Double probability = notes.probabilities().get(id);
    if (probability != null) {
      probabilities.put(id, probability);
    }
    return id;
  }

  private Vertex target(XmlElement flow) {
    return entry(Bpmn.value(flow, "targetRef"));
  }

  private Vertex entry(String id) {
    return requireNonNull(entries.get(id));
  }
}
