package org.qosbind.internal.model.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.qosbind.internal.model.graph.Vertex.Kind;

/**
 * Puts a join with one way for each branch before every inclusive join, once for each fork that it
 * closes. What is left of the inclusive join is a step, at which alternatives merge.
 */
final class InclusiveJoins {
  private final FlowGraph graph;
  private final FlowOrder flowOrder;

  private InclusiveJoins(FlowGraph graph) {
    this.graph = graph;
    this.flowOrder = new FlowOrder(graph);
  }

  static void resolve(FlowGraph graph) {
    if (graph.vertices.stream().noneMatch(vertex -> vertex.kind == Kind.INCLUSIVE_JOIN)) {
      return;
    }
    InclusiveJoins joins = new InclusiveJoins(graph);
    for (Vertex vertex : joins.flowOrder.reached) {
      if (vertex.kind == Kind.INCLUSIVE_JOIN) {
        joins.forksBefore(vertex).forEach(fork -> joins.close(fork, vertex));
        vertex.kind = Kind.STEP;
      }
    }
    // Undo the edges to the end that the search added. The next search adds them again.
    List.copyOf(graph.end.in).forEach(Edge::remove);
  }

  /** The forks that the join may close, inner ones first. */
  private Set<Vertex> forksBefore(Vertex join) {
    Set<Vertex> found = new TreeSet<>(Vertex.FLOW_ORDER.reversed());
    int first = flowOrder.dominator(join).rank;
    for (Edge edge : join.in) {
      Vertex vertex = edge.from;
      while (!edge.back && vertex.rank >= first && found.add(vertex)) {
        vertex = flowOrder.dominator(vertex);
      }
    }
    found.removeIf(vertex -> vertex.kind != Kind.FORK);
    return found;
  }

  private void close(Vertex fork, Vertex inclusive) {
    Collection<List<Edge>> ways = ways(fork, inclusive);
    if (ways.size() < 2) {
      return;
    }
    Vertex join = graph.addBeside(inclusive);
    join.kind = Kind.JOIN;
    join.awaited = new AwaitedTokens(fork, ways.size());
    for (List<Edge> way : ways) {
      Vertex merge = graph.addBeside(inclusive);
      way.forEach(edge -> edge.move(edge.from, merge));
      new Edge(merge, join);
    }
    new Edge(join, inclusive);
  }

  /**
   * The edges into the join, grouped so that each group brings at most one of the fork's tokens.
   */
  private Collection<List<Edge>> ways(Vertex fork, Vertex join) {
    Set<Vertex> region =
        flowOrder.between(fork, join, edge -> !(edge.back && edge.to.equals(join)));
    region.remove(fork);
    Map<Vertex, Edge> branchOf = new HashMap<>();
    Map<Edge, List<Edge>> ways = new LinkedHashMap<>();
    for (Edge branch : fork.out) {
      Deque<Edge> open = new ArrayDeque<>(List.of(branch));
      while (!open.isEmpty()) {
        Edge edge = open.remove();
        if (edge.to.equals(join)) {
          ways.computeIfAbsent(branch, k -> new ArrayList<>()).add(edge);
        } else if (region.contains(edge.to)) {
          Edge earlier = branchOf.putIfAbsent(edge.to, branch);
          if (earlier == null) {
            open.addAll(edge.to.out);
          } else if (!earlier.equals(branch) && edge.to.kind != Kind.JOIN) {
            graph.remarks.warning(
                join.element,
                "",
                "branches of '%s' meet at '%s' before this join. The plan lets each of them pass,"
                        .formatted(fork.element, edge.to.element)
                    + " so the result is an upper bound");
            return List.of();
          }
        }
      }
    }
    return ways.values();
  }
}
