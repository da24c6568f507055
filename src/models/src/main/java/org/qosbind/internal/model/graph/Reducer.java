package org.qosbind.internal.model.graph;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.problem.Node;

/**
 * Removes vertices, exactly, until one edge leads from start to end.
 *
 * <p>Rules that use no part twice come first, and suffice for well-nested blocks. Other states are
 * eliminated as in the Grassmann-Taksar-Heyman algorithm, which never subtracts probabilities, in
 * the order that adds the fewest edges. Where no rule applies, {@link BlockApproximation}
 * simplifies the graph.
 */
final class Reducer {
  private static final long FREE = 0;
  private static final long CONTRACTION = 1;
  private static final long NO_RULE = Long.MAX_VALUE;

  private record Move(long cost, Vertex vertex) {}

  private final FlowGraph graph;
  private final Parts parts;
  private final Queue<Move> moves =
      new PriorityQueue<>(
          Comparator.comparingLong(Move::cost).thenComparing(Move::vertex, Vertex.FLOW_ORDER));

  Reducer(FlowGraph graph) {
    this.graph = graph;
    this.parts = graph.parts;
  }

  int reduce() {
    List.copyOf(graph.vertices).forEach(this::separateWaysIn);
    for (Vertex vertex : graph.vertices) {
      takeEdges(vertex).forEach(e -> connect(vertex, e.to, e.probability, e.part, e.uncountedFlow));
    }
    BlockApproximation approximation = new BlockApproximation(graph, this);
    while (true) {
      while (!moves.isEmpty()) {
        Move move = moves.remove();
        if (cost(move.vertex()) == move.cost()) {
          apply(move.vertex(), move.cost());
        } else {
          offer(move.vertex());
        }
      }
      if (graph.start.out.stream().allMatch(edge -> edge.to.equals(graph.end))) {
        return graph.start.firstOut().part;
      }
      approximation.simplify();
    }
  }

  /** Adds an edge, or merges it with the one that has the same ends: as Xor, or as And. */
  void connect(Vertex from, Vertex to, double probability, int part, String uncountedFlow) {
    boolean parallel = from.kind == Kind.FORK;
    Edge edge = from.edgeTo.get(to);
    if (edge == null) {
      edge = new Edge(from, to);
      edge.probability = probability;
      edge.part = part;
      // A fork's edges merge only at a join or the end. Elsewhere each token goes on by itself.
      if (!parallel || to.kind == Kind.JOIN || to.kind == Kind.END) {
        from.edgeTo.put(to, edge);
      }
    } else if (parallel) {
      edge.part = parts.and(edge.part, part);
    } else {
      edge.part = parts.xor(edge.part, edge.probability, part, probability);
      edge.probability += probability;
    }
    if (edge.uncountedFlow.isEmpty()) {
      edge.uncountedFlow = uncountedFlow;
    }
    touch(from);
    touch(to);
  }

  /** Removes and returns the edges out of a vertex. */
  List<Edge> takeEdges(Vertex vertex) {
    List<Edge> edges = List.copyOf(vertex.out);
    edges.forEach(Edge::remove);
    return edges;
  }

  /** Notes that a rule may now apply to a vertex, or to the only one before it. */
  void touch(Vertex vertex) {
    offer(vertex);
    if (vertex.in.size() == 1) {
      offer(vertex.firstIn().from);
    }
  }

  /** Turns a state's edge to itself, if it has one, into a loop within the state. */
  void foldCycle(Vertex state) {
    Edge cycle = state.edgeTo.get(state);
    if (cycle == null) {
      return;
    }
    cycle.remove();
    String flow = cycle.uncountedFlow.isEmpty() ? state.element : cycle.uncountedFlow;
    int round = parts.seq(cycle.part, state.part);
    double leaving = Edge.total(state.out);
    if (leaving > 0) {
      double again = cycle.probability / (cycle.probability + leaving);
      state.part = parts.seq(state.part, parts.loop(flow, round, again, Node.Loop.UNCOUNTED));
      Edge.normalise(state.out);
    } else {
      graph.remarks.warning(flow, "", "this cycle never ends, so the plan counts one round of it");
      // A loop with probability 0 leaves the means alone, and still shows that no route is longest.
      int further = parts.loop(flow, round, 0, Node.Loop.UNCOUNTED);
      connect(state, graph.end, 1, parts.seq(cycle.part, further), "");
    }
    touch(state);
  }

  /** Puts a state on each way into a join, so that alternatives on one way stay one way. */
  private void separateWaysIn(Vertex join) {
    if (join.kind == Kind.JOIN) {
      for (Edge edge : List.copyOf(join.in)) {
        Vertex way = graph.addBeside(join);
        edge.move(edge.from, way);
        new Edge(way, join);
      }
    }
  }

  private void offer(Vertex vertex) {
    long cost = cost(vertex);
    if (cost != NO_RULE) {
      moves.add(new Move(cost, vertex));
    }
  }

  private long cost(Vertex vertex) {
    int in = vertex.in.size();
    int out = vertex.out.size();
    if (out == 0 || vertex.equals(graph.start)) {
      return NO_RULE;
    }
    if (in == 0) {
      return FREE;
    }
    if (vertex.heldBy != null) {
      return vertex.heldBy.isReady() ? FREE : NO_RULE;
    }
    if (!vertex.isState()) {
      return (vertex.kind == Kind.FORK ? out : in) == 1 ? FREE : NO_RULE;
    }
    if (vertex.edgeTo.containsKey(vertex)) {
      return FREE;
    }
    if (vertex.feedsJoin()) {
      return in == 1 && vertex.edgesFromForks == 1 ? FREE : NO_RULE;
    }
    if (out > 1) {
      // Each edge of a fork is one token, so it cannot be split into alternatives.
      return vertex.edgesFromForks > 0 ? NO_RULE : (long) in * out;
    }
    Vertex next = vertex.firstOut().to;
    if (in == 1) {
      return FREE;
    }
    return next.isState() && next.in.size() == 1 ? CONTRACTION : in;
  }

  private void apply(Vertex vertex, long cost) {
    if (vertex.in.isEmpty()) {
      // It lay on the way back of a loop whose count allows no second round.
      takeEdges(vertex).forEach(edge -> touch(edge.to));
    } else if (vertex.heldBy != null) {
      vertex.heldBy.reduce(this);
    } else if (!vertex.isState()) {
      makeState(vertex);
    } else if (vertex.edgeTo.containsKey(vertex)) {
      foldCycle(vertex);
    } else if (cost == CONTRACTION) {
      contract(vertex);
    } else {
      eliminate(vertex);
    }
  }

  /** A fork with one way out, or a join with one way in, has nothing left to do. */
  private void makeState(Vertex vertex) {
    List<Edge> edges = takeEdges(vertex);
    vertex.kind = Kind.CHOICE;
    double passes = vertex.passes();
    vertex.fires = 1;
    vertex.awaited = null;
    for (Edge edge : edges) {
      connect(vertex, edge.to, edge.probability * passes, edge.part, edge.uncountedFlow);
    }
    if (passes < 1) {
      connect(vertex, graph.end, 1 - passes, Parts.NOTHING, "");
    }
  }

  /** Moves a merge into the state that only it leads to. */
  private void contract(Vertex merge) {
    Edge link = takeEdges(merge).get(0);
    link.to.part = parts.seq(merge.part, link.part, link.to.part);
    for (Edge edge : List.copyOf(merge.in)) {
      edge.remove();
      connect(edge.from, link.to, edge.probability, edge.part, uncountedFlow(edge, link));
    }
  }

  private void eliminate(Vertex state) {
    List<Edge> waysOut = takeEdges(state);
    for (Edge in : List.copyOf(state.in)) {
      in.remove();
      int first = parts.seq(in.part, state.part);
      for (Edge out : waysOut) {
        double probability = in.probability * out.probability;
        connect(in.from, out.to, probability, parts.seq(first, out.part), uncountedFlow(in, out));
      }
    }
  }

  private static String uncountedFlow(Edge first, Edge second) {
    return first.uncountedFlow.isEmpty() ? second.uncountedFlow : first.uncountedFlow;
  }
}
