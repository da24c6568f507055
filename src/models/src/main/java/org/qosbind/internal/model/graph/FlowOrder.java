package org.qosbind.internal.model.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a depth-first search tells about a graph: ranks, edges that go back, and dominators. Making
 * it also cuts off what no token reaches and leads every loose end to the graph's end.
 */
final class FlowOrder {
  /** The vertices that a token can reach, by rank. */
  final List<Vertex> reached = new ArrayList<>();

  // Indexed by rank, so that they also hold for a vertex that is added later with the same rank.
  private final int[] foundAt;
  private final Vertex[] dominator;

  FlowOrder(FlowGraph graph) {
    int[] found = search(graph);
    foundAt = new int[reached.size()];
    dominator = new Vertex[reached.size()];
    for (int rank = 0; rank < reached.size(); rank++) {
      reached.get(rank).rank = rank;
      foundAt[rank] = found[reached.get(rank).id];
    }
    for (Vertex vertex : graph.vertices) {
      if (found[vertex.id] == 0) {
        List.copyOf(vertex.out).forEach(Edge::remove);
      }
    }
    graph.end.rank = reached.size();
    for (Vertex vertex : reached) {
      vertex.out.forEach(edge -> edge.back = edge.to.rank <= vertex.rank);
      dominator[vertex.rank] = commonDominator(vertex);
      if (vertex.out.isEmpty()) {
        new Edge(vertex, graph.end);
      }
    }
  }

  /** The nearest vertex that every way forward to this one passes; for the start, itself. */
  Vertex dominator(Vertex vertex) {
    return dominator[vertex.rank];
  }

  /** Whether the search came to {@code vertex} by way of {@code head}. */
  boolean isUnder(Vertex vertex, Vertex head) {
    return vertex.rank >= head.rank
        && vertex.rank < foundAt.length
        && foundAt[vertex.rank] >= foundAt[head.rank];
  }

  /** The vertices on the ways from {@code head} to {@code last} that use only allowed edges. */
  Set<Vertex> between(Vertex head, Vertex last, Predicate<Edge> allowed) {
    Set<Vertex> found = new LinkedHashSet<>(List.of(head));
    Deque<Vertex> open = new ArrayDeque<>();
    if (found.add(last)) {
      open.add(last);
    }
    while (!open.isEmpty()) {
      for (Edge edge : open.remove().in) {
        if (allowed.test(edge) && isUnder(edge.from, head) && found.add(edge.from)) {
          open.add(edge.from);
        }
      }
    }
    return found;
  }

  /** Fills {@link #reached} and returns, by id, when each vertex was found, from 1. */
  private int[] search(FlowGraph graph) {
    record Visit(Vertex vertex, Iterator<Edge> rest) {}
    int[] found = new int[graph.vertices.size()];
    int clock = 1;
    Deque<Vertex> finished = new ArrayDeque<>();
    Deque<Visit> path = new ArrayDeque<>();
    found[graph.start.id] = clock;
    path.push(new Visit(graph.start, graph.start.out.iterator()));
    while (!path.isEmpty()) {
      if (path.element().rest().hasNext()) {
        Vertex next = path.element().rest().next().to;
        if (found[next.id] == 0) {
          found[next.id] = ++clock;
          path.push(new Visit(next, next.out.iterator()));
        }
      } else {
        finished.push(path.pop().vertex());
      }
    }
    reached.addAll(finished);
    return found;
  }

  private Vertex commonDominator(Vertex vertex) {
    // Latest first, so that a long chain which feeds one merge is climbed only once.
    return vertex.in.stream()
        .filter(edge -> edge.from.rank < vertex.rank)
        .map(edge -> edge.from)
        .sorted(Comparator.comparingInt(from -> -from.rank))
        .reduce(this::meet)
        .orElse(vertex);
  }

  private Vertex meet(Vertex first, Vertex second) {
    Vertex a = first;
    Vertex b = second;
    while (a.rank != b.rank) {
      if (a.rank > b.rank) {
        a = dominator(a);
      } else {
        b = dominator(b);
      }
    }
    return a;
  }
}
