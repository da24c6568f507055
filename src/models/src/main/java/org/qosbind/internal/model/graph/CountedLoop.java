package org.qosbind.internal.model.graph;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A loop with a greatest number of rounds. Its decider, the choice that may start another round, is
 * split in two steps: first whether to stay or leave and then by which flow, so that the last round
 * is simply "leave".
 *
 * <p>A Markov chain cannot count rounds. So these vertices are kept until all else in the loop has
 * been eliminated, and are then replaced in closed form.
 */
final class CountedLoop {
  final Edge back;
  final Vertex decider;
  final Vertex stay;
  final Vertex leave;

  /** The vertices within which the counter keeps its value. */
  final Set<Vertex> region = new LinkedHashSet<>();

  /** One vertex on each way in, which tells a new start of the loop from a further round. */
  final List<Vertex> gates = new ArrayList<>();

  private final FlowGraph graph;
  private final String element;
  private final double probability;
  private final int repeats;

  CountedLoop(FlowGraph graph, Cycle cycle, Vertex decider, double probability, int repeats) {
    this.graph = graph;
    this.back = cycle.back();
    this.element = cycle.flow().element;
    this.decider = decider;
    this.probability = probability;
    this.repeats = repeats;
    stay = graph.addBeside(decider);
    leave = graph.addBeside(decider);
    for (Edge edge : List.copyOf(decider.out)) {
      edge.move(cycle.staying().contains(edge) ? stay : leave, edge.to);
    }
    Edge.normalise(stay.out);
    // If the loop is never reduced, it is planned as an uncounted one. With this probability, that
    // has at least as many rounds on average.
    double bounded = Math.min(probability, repeats / (repeats + 1.0));
    new Edge(decider, stay).probability = bounded;
    new Edge(decider, leave).probability = 1 - bounded;
    decider.heldBy = this;
    stay.heldBy = this;
    leave.heldBy = this;
  }

  /** Whether each way on from the decider comes straight back to it or leaves the loop. */
  boolean isReady() {
    return !decider.out.isEmpty()
        && Stream.concat(stay.out.stream(), leave.out.stream())
            .allMatch(edge -> edge.to.equals(decider) || !region.contains(edge.to));
  }

  /** Replaces the loop by plain edges out of the decider. */
  void reduce(Reducer reducer) {
    Parts parts = graph.parts;
    List<Edge> staying = reducer.takeEdges(stay);
    List<Edge> leaving = reducer.takeEdges(leave);
    reducer.takeEdges(decider);
    if (staying.stream().allMatch(this::returns) && leaving.stream().noneMatch(this::returns)) {
      int round = parts.seq(staying.get(0).part, decider.part);
      decider.part = parts.seq(decider.part, parts.loop(element, round, probability, repeats));
      leaving.forEach(e -> reducer.connect(decider, e.to, e.probability, e.part, e.uncountedFlow));
    } else {
      reduceWithSeveralExits(reducer, staying, leaving);
    }
    for (Vertex vertex : Stream.concat(gates.stream(), Stream.of(decider, stay, leave)).toList()) {
      vertex.heldBy = null;
      reducer.touch(vertex);
    }
  }

  /**
   * With r the probability of a full round, the loop reaches its last round with r^repeats. Else it
   * is left early, after j full rounds with a probability in proportion to r^j.
   */
  private void reduceWithSeveralExits(Reducer reducer, List<Edge> staying, List<Edge> leaving) {
    Parts parts = graph.parts;
    Vertex last = graph.addBeside(decider);
    if (leaving.stream().allMatch(edge -> returns(edge) || edge.probability == 0)) {
      // The only way on is another cycle through the loop, so the count starts anew behind it.
      leaving.forEach(e -> reducer.connect(last, e.to, e.probability, e.part, e.uncountedFlow));
    } else {
      copy(reducer, leaving, 1, last, last);
    }
    if (repeats == 0) {
      reducer.connect(decider, last, 1, Parts.NOTHING, "");
      staying.forEach(edge -> reducer.touch(edge.to));
      return;
    }
    Vertex early = graph.addBeside(decider);
    Vertex again = graph.addBeside(decider);
    copy(reducer, leaving, 1 - probability, early, early);
    copy(reducer, staying, probability, early, again);
    reducer.foldCycle(early);
    double full = Edge.total(again.in);
    int round = again.in.isEmpty() ? Parts.NOTHING : parts.seq(early.part, again.firstIn().part);
    List.copyOf(again.in).forEach(Edge::remove);
    if (early.out.isEmpty()) {
      reducer.connect(early, graph.end, 1, Parts.NOTHING, "");
    }
    Edge.normalise(early.out);
    double all = Math.pow(Math.min(full, 1), repeats);
    reducer.connect(decider, last, all, parts.times(element, round, repeats), "");
    reducer.connect(decider, early, 1 - all, fewerRounds(round, Math.min(full, 1)), "");
  }

  private void copy(
      Reducer reducer, List<Edge> edges, double weight, Vertex from, Vertex onReturn) {
    for (Edge edge : edges) {
      int part = returns(edge) ? graph.parts.seq(edge.part, decider.part) : edge.part;
      Vertex to = returns(edge) ? onReturn : edge.to;
      reducer.connect(from, to, weight * edge.probability, part, edge.uncountedFlow);
    }
  }

  /**
   * From 0 to repeats - 1 rounds, j of them with a weight of r^j. Built along the binary digits of
   * repeats: the range below 2m is the range below m, followed by m more rounds or none.
   */
  private int fewerRounds(int round, double r) {
    Parts parts = graph.parts;
    int part = Parts.NOTHING;
    double weight = 1;
    int m = 1;
    for (int bit = Integer.highestOneBit(repeats) >> 1; bit > 0; bit >>= 1) {
      double more = Math.pow(r, m);
      part = parts.seq(part, parts.xor(Parts.NOTHING, 1, parts.times(element, round, m), more));
      weight *= 1 + more;
      m *= 2;
      if ((repeats & bit) != 0) {
        part = parts.xor(part, weight, parts.times(element, round, m), Math.pow(r, m));
        weight += Math.pow(r, m);
        m++;
      }
    }
    return part;
  }

  private boolean returns(Edge edge) {
    return edge.to.equals(decider);
  }
}
