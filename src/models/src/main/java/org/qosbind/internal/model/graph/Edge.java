package org.qosbind.internal.model.graph;

import java.util.Collection;

/** A way from one vertex to another. During reduction it stands for all that lay between them. */
final class Edge {
  Vertex from;
  Vertex to;

  /** The element whose annotations apply to this edge, or "". */
  String element = "";

  /** Whether it stands for an event that breaks into the normal flow. */
  boolean rare;

  /** The edges of a choice without a stated probability share the rest in proportion to this. */
  double weight = 1;

  /** Whether it closes a cycle. */
  boolean back;

  /** A flow on this way that goes back and has no count, or "". */
  String uncountedFlow = "";

  double probability = 1;
  int part = Parts.NOTHING;

  /** Links the two vertices. */
  Edge(Vertex from, Vertex to) {
    this.from = from;
    this.to = to;
    link();
  }

  void move(Vertex newFrom, Vertex newTo) {
    remove();
    from = newFrom;
    to = newTo;
    link();
  }

  void remove() {
    from.out.remove(this);
    from.edgeTo.remove(to, this);
    if (to.in.remove(this) && from.kind == Vertex.Kind.FORK) {
      to.edgesFromForks--;
    }
  }

  private void link() {
    from.out.add(this);
    to.in.add(this);
    if (from.kind == Vertex.Kind.FORK) {
      to.edgesFromForks++;
    }
  }

  static double total(Collection<Edge> edges) {
    return edges.stream().mapToDouble(edge -> edge.probability).sum();
  }

  /** Scales the probabilities to sum to 1. Where all are 0, they become equal. */
  static void normalise(Collection<Edge> edges) {
    double total = total(edges);
    for (Edge edge : edges) {
      edge.probability = total > 0 ? edge.probability / total : 1.0 / edges.size();
    }
  }
}
