package org.qosbind.internal.model.graph;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.model.graph.Vertex.Kind;

/**
 * The control flow of one scope, in no file format's terms. A token starts at {@link #start()} and
 * ends at a vertex without a way on. Build it, then reduce it once. Not thread-safe.
 */
public final class FlowGraph {
  final List<Vertex> vertices = new ArrayList<>();
  public final Parts parts;
  public final Remarks remarks;
  final Vertex start;
  final Vertex end;
  private final Map<Vertex, Map<String, Double>> shares = new LinkedHashMap<>();

  public FlowGraph(String scope, Parts parts, Remarks remarks) {
    this.parts = parts;
    this.remarks = remarks;
    this.start = new Vertex(0, scope, Kind.STEP);
    this.end = new Vertex(1, scope, Kind.END);
    vertices.add(start);
    vertices.add(end);
  }

  /** The step at which the token starts. No edge may lead to it. */
  public Vertex start() {
    return start;
  }

  public Vertex add(String element, Kind kind) {
    Vertex vertex = new Vertex(vertices.size(), element, kind);
    vertices.add(vertex);
    return vertex;
  }

  /**
   * Adds a step that runs {@code part}.
   *
   * @param work whether users would count it as a loop's body, as they would a task but no event
   */
  public Vertex addStep(String element, int part, boolean work) {
    Vertex step = add(element, Kind.STEP);
    step.part = part;
    step.work = work;
    return step;
  }

  /** Adds an edge that takes its probability and count from {@code element}, which may be "". */
  public void connect(Vertex from, Vertex to, String element) {
    new Edge(from, to).element = element;
  }

  /** Adds an edge out of a choice. Edges without a probability share the rest by their weights. */
  public void connect(Vertex from, Vertex to, String element, double weight) {
    weighted(from, to, element, weight);
  }

  /** Adds a weighted edge for an event, which does not decide on the rounds of a loop it leaves. */
  public void connectRare(Vertex from, Vertex to, String element, double weight) {
    weighted(from, to, element, weight).rare = true;
  }

  /**
   * Adds a fork whose branches each begin with a choice whether to run, though one always does.
   *
   * @param entered the probability of coming here and not to a default flow. Times this, the
   *     choices' probabilities are independent of each other.
   * @param sends the probability that any of those independent draws succeeds
   */
  public Vertex addInclusiveFork(String element, double entered, double sends) {
    Vertex fork = add(element, Kind.FORK);
    fork.entered = entered;
    fork.sends = sends;
    return fork;
  }

  private static Edge weighted(Vertex from, Vertex to, String element, double weight) {
    Edge edge = new Edge(from, to);
    edge.element = element;
    edge.weight = weight;
    return edge;
  }

  /**
   * The part that behaves as this graph does, given what is stated for its edges' elements.
   *
   * @param counted values like those of {@link #shares()}, which override stated probabilities
   */
  public int reduce(
      Map<String, Double> probabilities,
      Map<String, Integer> loopCounts,
      Map<String, Double> counted) {
    InclusiveJoins.resolve(this);
    FlowOrder flowOrder = new FlowOrder(this);
    ChoiceProbabilities choices =
        new ChoiceProbabilities(this, flowOrder, probabilities, loopCounts, counted);
    List<CountedLoop> loops = choices.decide();
    shares.putAll(choices.shares);
    LoopNesting.enclose(this, flowOrder, loops);
    return new Reducer(this).reduce();
  }

  /**
   * For each choice whose edges have different elements, the share of its decisions that each one
   * gets in the long run. Known once the graph is reduced.
   */
  public Map<Vertex, Map<String, Double>> shares() {
    return shares;
  }

  /** Adds a choice that stands at the same place in the flow as {@code neighbour}. */
  Vertex addBeside(Vertex neighbour) {
    Vertex vertex = add(neighbour.element, Kind.CHOICE);
    vertex.rank = neighbour.rank;
    return vertex;
  }
}
