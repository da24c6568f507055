package org.qosbind.internal.model.bpmn;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.graph.FlowGraph;
import org.qosbind.internal.model.graph.Vertex;
import org.qosbind.internal.model.graph.Vertex.Kind;

/** Builds a flow graph from the notes, and records which of its choices an engine can count. */
final class GraphBuilder {
  final FlowGraph graph;
  final FlowNotes notes;

  /** The choices that tokens wait at, or that have a way without a count of its own. */
  final Map<Vertex, Passage> passageOf = new HashMap<>();

  /** An engine does not report flows out of an event-based gateway, so each counts by its event. */
  final Map<String, String> countedAs = new HashMap<>();

  private final List<Frequency> frequencies;
  private final Map<String, Double> probabilities = new HashMap<>();

  /** Adds all that an engine can count in the graph to {@code frequencies}. */
  GraphBuilder(FlowGraph graph, FlowNotes notes, List<Frequency> frequencies) {
    this.graph = graph;
    this.notes = notes;
    this.frequencies = frequencies;
  }

  Vertex follow(Vertex from, String id, Kind kind) {
    Vertex next = graph.add(id, kind);
    graph.connect(from, next, "");
    return next;
  }

  /** Returns the vertex that a token reaches with this probability. Otherwise it ends. */
  Vertex maybe(Vertex from, String id, double probability) {
    Vertex choice = follow(from, id, Kind.CHOICE);
    Vertex taken = graph.add(id, Kind.STEP);
    graph.connect(choice, taken, "", probability);
    graph.connect(choice, graph.add(id, Kind.STEP), "", 1 - probability);
    return taken;
  }

  /** Hands the element's probability, if it has one, to the graph, and returns its id. */
  String withProbability(String id) {
    Double probability = notes.probabilities().get(id);
    if (probability != null) {
      probabilities.put(id, probability);
    }
    return id;
  }

  void count(Frequency frequency) {
    frequencies.add(frequency);
  }

  int reduce() {
    int part = graph.reduce(probabilities, notes.loopCounts(), notes.counted());
    graph.shares().forEach(this::countChoice);
    return part;
  }

  private void countChoice(Vertex choice, Map<String, Double> shares) {
    List<BranchShares.Way> ways = new ArrayList<>();
    shares.forEach(
        (element, share) -> {
          if (!element.isEmpty()) {
            ways.add(
                new BranchShares.Way(element, countedAs.getOrDefault(element, element), share));
          }
        });
    Passage own = Passage.instant(ways.stream().map(BranchShares.Way::key).toList());
    count(new BranchShares(ways, shares.containsKey(""), passageOf.getOrDefault(choice, own)));
  }
}
