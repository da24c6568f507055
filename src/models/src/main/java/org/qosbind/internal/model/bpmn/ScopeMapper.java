package org.qosbind.internal.model.bpmn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.qosbind.internal.model.graph.FlowGraph;
import org.qosbind.internal.model.graph.Parts;
import org.qosbind.internal.model.graph.Signal;
import org.qosbind.internal.model.graph.Vertex;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.model.xml.XmlElement;

/** Maps the flow nodes and sequence flows directly inside one scope to a flow graph. */
final class ScopeMapper {
  private final XmlElement scope;
  private final GraphBuilder builder;
  private final FlowGraph graph;
  private final Passages passages;
  private final Map<String, XmlElement> nodes = new LinkedHashMap<>();
  private final Map<String, Vertex> entries = new HashMap<>();
  private final Map<String, List<XmlElement>> flowsFrom = new HashMap<>();
  private final Map<String, Integer> flowsInto = new HashMap<>();
  private final Map<String, List<XmlElement>> eventsOn = new HashMap<>();
  private final Map<String, String> linkTargets = new HashMap<>();

  ScopeMapper(XmlElement scope, GraphBuilder builder, Passages passages) {
    this.scope = scope;
    this.builder = builder;
    this.graph = builder.graph;
    this.passages = passages;
  }

  /** The scope as one part, given the part that each flow node runs and the signal it throws. */
  int reduce(ToIntFunction<XmlElement> steps, Throws thrown) {
    List<XmlElement> elements = Bpmn.children(scope);
    for (XmlElement element : elements) {
      if (Bpmn.isFlowNode(element) && !Bpmn.isEventSubprocess(element)) {
        nodes.putIfAbsent(Bpmn.id(element), element);
      }
    }
    elements.stream().filter(element -> Bpmn.is(element, "sequenceFlow")).forEach(this::addFlow);
    nodes.values().forEach(this::addNode);
    connectStarts();
    for (XmlElement node : nodes.values()) {
      Vertex done = run(node, steps.applyAsInt(node));
      Signal signal = thrown.of(node).orElse(null);
      if (signal != null) {
        Vertex throwing = graph.addStep(Bpmn.id(node), graph.parts.raise(signal), false);
        graph.connect(done, throwing, "");
        done = throwing;
      }
      if (signal == null || !signal.ends()) {
        leave(node, done);
      }
    }
    return builder.reduce();
  }

  private void addNode(XmlElement node) {
    String id = Bpmn.id(node);
    Kind kind = isInclusiveJoin(node) ? Kind.INCLUSIVE_JOIN : Kind.STEP;
    entries.put(id, graph.add(id, Bpmn.is(node, "parallelGateway") ? Kind.JOIN : kind));
    if (Bpmn.is(node, "boundaryEvent") && !Bpmn.has(node, "compensate")) {
      eventsOn.computeIfAbsent(Bpmn.value(node, "attachedToRef"), k -> new ArrayList<>()).add(node);
    } else if (Bpmn.is(node, "intermediateCatchEvent")) {
      Bpmn.child(node, "linkEventDefinition")
          .ifPresent(link -> linkTargets.put(Bpmn.value(link, "name"), id));
    }
  }

  private void addFlow(XmlElement flow) {
    for (String end : List.of("sourceRef", "targetRef")) {
      if (!nodes.containsKey(Bpmn.value(flow, end))) {
        String cause = end + " '" + Bpmn.value(flow, end) + "' is no element of its scope";
        graph.remarks.error(Bpmn.id(flow), "", cause);
        return;
      }
    }
    flowsFrom.computeIfAbsent(Bpmn.value(flow, "sourceRef"), k -> new ArrayList<>()).add(flow);
    flowsInto.merge(Bpmn.value(flow, "targetRef"), 1, Integer::sum);
  }

  private void connectStarts() {
    List<String> starts =
        nodes.values().stream().filter(node -> Bpmn.is(node, "startEvent")).map(Bpmn::id).toList();
    Kind kind = starts.isEmpty() ? Kind.FORK : Kind.CHOICE;
    Vertex first = builder.follow(graph.start(), Bpmn.id(scope), kind);
    for (String id : starts) {
      // In an event subprocess, the probability says how often the scope runs at all.
      graph.connect(
          first, entry(id), Bpmn.isEventSubprocess(scope) ? "" : builder.withProbability(id));
    }
    if (starts.isEmpty()) {
      // BPMN then starts all that no flow leads to.
      nodes.values().stream()
          .filter(node -> !Bpmn.is(node, "boundaryEvent") && !Bpmn.has(node, "link"))
          .filter(node -> !Bpmn.isCompensation(node) && !flowsInto.containsKey(Bpmn.id(node)))
          .forEach(node -> graph.connect(first, entry(Bpmn.id(node)), ""));
    }
  }

  /** Returns the vertex at which the node has ended normally. */
  private Vertex run(XmlElement node, int part) {
    String id = Bpmn.id(node);
    if (Bpmn.isGateway(node)) {
      if (part == Parts.NOTHING) {
        return entry(id);
      }
      Vertex continuation = graph.addStep(id, part, false);
      graph.connect(entry(id), continuation, "");
      return continuation;
    }
    List<Catchers.Event> events =
        eventsOn.getOrDefault(id, List.of()).stream()
            .map(e -> new Catchers.Event(Bpmn.id(e), Bpmn.interrupts(e), entry(Bpmn.id(e))))
            .toList();
    return new Catchers(builder)
        .run(entry(id), id, part, Bpmn.isActivity(node), events, passages.through(node));
  }

  private void leave(XmlElement node, Vertex done) {
    String id = Bpmn.id(node);
    List<XmlElement> flows = flowsFrom.getOrDefault(id, List.of());
    if (Bpmn.is(node, "parallelGateway")) {
      connectFlows(builder.follow(done, id, Kind.FORK), flows);
    } else if (Bpmn.is(node, "eventBasedGateway")) {
      Vertex choice = builder.follow(done, id, Kind.CHOICE);
      connectFlows(choice, flows);
      flows.forEach(flow -> builder.countedAs.put(Bpmn.id(flow), Bpmn.value(flow, "targetRef")));
      List<String> events = flows.stream().map(flow -> Bpmn.value(flow, "targetRef")).toList();
      builder.passageOf.put(choice, new Passage(List.of(id), events, true));
    } else if (flows.size() > 1 && (Bpmn.is(node, "inclusiveGateway") || !Bpmn.isGateway(node))) {
      split(node, done, flows);
    } else if (Bpmn.isGateway(node)) {
      connectFlows(builder.follow(done, id, Kind.CHOICE), flows);
    } else if (flows.isEmpty()) {
      linkedTo(node).forEach(target -> graph.connect(done, entry(target), ""));
    } else {
      connectFlows(done, flows);
    }
  }

  /**
   * Camunda takes every flow whose condition holds. Modellers mostly mean a choice by conditions on
   * an activity's flows, and by an inclusive gateway that decides on another round.
   */
  private void split(XmlElement node, Vertex done, List<XmlElement> flows) {
    InclusiveSplit split = new InclusiveSplit(builder, node, flows);
    boolean gateway = Bpmn.isGateway(node);
    if (split.mayBeChoice() && (!gateway || decidesOnRounds(node, flows))) {
      connectFlows(builder.follow(done, Bpmn.id(node), Kind.CHOICE), flows);
      return;
    }
    split.connect(
        done,
        passages.decisions(node, isInclusiveJoin(node)),
        (from, flow) -> {
          // The graph objects to a probability on a flow that an activity always takes.
          boolean read = gateway || Bpmn.isConditional(flow, node);
          String id = Bpmn.id(flow);
          graph.connect(from, target(flow), read ? id : builder.withProbability(id));
        });
  }

  /** Whether a flow has a count, or comes back to the gateway without passing an inclusive join. */
  private boolean decidesOnRounds(XmlElement gateway, List<XmlElement> flows) {
    if (flows.stream().map(Bpmn::id).anyMatch(builder.notes.loopCounts()::containsKey)) {
      return true;
    }
    Set<XmlElement> seen = new HashSet<>();
    Deque<XmlElement> open = new ArrayDeque<>(List.of(gateway));
    while (!open.isEmpty() && !seen.contains(gateway)) {
      successors(open.remove())
          .filter(next -> seen.add(next) && !isInclusiveJoin(next))
          .forEach(open::add);
    }
    return seen.contains(gateway) && !isInclusiveJoin(gateway);
  }

  private Stream<XmlElement> successors(XmlElement node) {
    Stream<String> targets =
        flowsFrom.getOrDefault(Bpmn.id(node), List.of()).stream()
            .map(flow -> Bpmn.value(flow, "targetRef"));
    return Stream.concat(targets, linkedTo(node)).map(id -> requireNonNull(nodes.get(id)));
  }

  private Stream<String> linkedTo(XmlElement node) {
    return Bpmn.child(node, "linkEventDefinition")
        .filter(link -> Bpmn.is(node, "intermediateThrowEvent"))
        .map(link -> linkTargets.get(Bpmn.value(link, "name")))
        .stream();
  }

  private boolean isInclusiveJoin(XmlElement node) {
    return Bpmn.is(node, "inclusiveGateway") && flowsInto.getOrDefault(Bpmn.id(node), 0) > 1;
  }

  private void connectFlows(Vertex from, List<XmlElement> flows) {
    flows.forEach(
        flow -> graph.connect(from, target(flow), builder.withProbability(Bpmn.id(flow))));
  }

  private Vertex target(XmlElement flow) {
    return entry(Bpmn.value(flow, "targetRef"));
  }

  private Vertex entry(String id) {
    return requireNonNull(entries.get(id));
  }
}
