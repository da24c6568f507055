package org.qosbind.internal.model.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.problem.Node;

/**
 * A region with one way in that no rule reduces. It counts how many tokens pass each place for one
 * that enters. A join is taken to pass as many as the fewest on any of its ways in, which is an
 * upper bound.
 */
final class UnstructuredRegion {
  /** Limits for cycles that multiply their tokens without end. */
  private static final int MOST_SWEEPS = 10_000;

  private static final double MOST_TOKENS = 1e6;
  private static final double SETTLED = 1e-12;

  private final Parts parts;
  private final Vertex entry;
  private final Vertex exit;
  private final Set<Vertex> members;
  private final Map<Vertex, Double> mean = new HashMap<>();

  /** The most tokens on any route; absent on and behind a cycle. */
  private final Map<Vertex, Double> most = new HashMap<>();

  private UnstructuredRegion(Parts parts, Vertex entry, Vertex exit, Set<Vertex> members) {
    this.parts = parts;
    this.entry = entry;
    this.exit = exit;
    this.members = members;
    countMost();
    countMean();
  }

  /** All that is left of the graph. */
  static UnstructuredRegion whole(FlowGraph graph) {
    Set<Vertex> members = new TreeSet<>(Vertex.FLOW_ORDER);
    graph.vertices.stream().filter(vertex -> !vertex.out.isEmpty()).forEach(members::add);
    return new UnstructuredRegion(graph.parts, graph.start, graph.end, members);
  }

  /** The region from a fork to the join that collects its tokens, unless others enter it. */
  static Optional<UnstructuredRegion> behind(Vertex fork, FlowGraph graph) {
    Set<Vertex> members = new LinkedHashSet<>();
    TreeSet<Vertex> frontier = new TreeSet<>(Vertex.FLOW_ORDER);
    frontier.add(fork);
    while (frontier.size() > 1 || (frontier.size() == 1 && frontier.first().kind != Kind.JOIN)) {
      Vertex next = frontier.first();
      frontier.remove(next);
      members.add(next);
      for (Edge edge : next.out) {
        if (!members.contains(edge.to) && !edge.to.equals(graph.end)) {
          frontier.add(edge.to);
        }
      }
    }
    boolean closed =
        members.stream()
            .filter(vertex -> !vertex.equals(fork))
            .allMatch(vertex -> vertex.in.stream().allMatch(edge -> members.contains(edge.from)));
    if (!closed) {
      return Optional.empty();
    }
    Vertex exit = frontier.isEmpty() ? graph.end : frontier.first();
    UnstructuredRegion region = new UnstructuredRegion(graph.parts, fork, exit, members);
    return region.passing() <= 1 + 1e-9 ? Optional.of(region) : Optional.empty();
  }

  Set<Vertex> members() {
    return members;
  }

  /** The join behind the region, or the graph's end. */
  Vertex exit() {
    return exit;
  }

  /** How many tokens the join behind the region gets from it. */
  double passing() {
    return exit.kind == Kind.JOIN ? tokensAt(exit, this::meanOn, mean) : 1;
  }

  /** All parts in the region in a row, each as often as tokens pass it. */
  int inSequence() {
    int all = Parts.NOTHING;
    for (Vertex vertex : members) {
      all = parts.seq(all, repeated(vertex, vertex.part, mean.getOrDefault(vertex, 0.0)));
      for (Edge edge : vertex.out) {
        all = parts.seq(all, repeated(vertex, edge.part, meanOn(edge)));
      }
    }
    return all;
  }

  private int repeated(Vertex at, int part, double runs) {
    Double limit = most.get(at);
    if (parts.isIdle(part)) {
      return Parts.NOTHING;
    }
    if (limit == null) {
      return parts.loop(at.element, part, runs / (1 + runs), Node.Loop.UNCOUNTED);
    }
    int once = runs >= limit ? part : parts.xor(part, runs, Parts.NOTHING, limit - runs);
    return limit == 1 ? once : parts.times(at.element, once, limit.intValue());
  }

  private void countMost() {
    Map<Vertex, Integer> arrived = new HashMap<>();
    Deque<Vertex> ready = new ArrayDeque<>();
    if (entry.in.stream().noneMatch(edge -> members.contains(edge.from))) {
      ready.add(entry);
    }
    while (!ready.isEmpty()) {
      Vertex vertex = ready.remove();
      most.put(vertex, tokensAt(vertex, edge -> most.getOrDefault(edge.from, 0.0), most));
      for (Edge edge : vertex.out) {
        int count = arrived.merge(edge.to, 1, Integer::sum);
        if (members.contains(edge.to) && count == edge.to.in.size()) {
          ready.add(edge.to);
        }
      }
    }
  }

  private void countMean() {
    List<Vertex> order = List.copyOf(members);
    boolean settled = false;
    for (int sweep = 0; sweep < MOST_SWEEPS && !settled; sweep++) {
      settled = true;
      for (Vertex vertex : order) {
        double tokens = tokensAt(vertex, this::meanOn, mean);
        settled &= tokens - mean.getOrDefault(vertex, 0.0) <= SETTLED * tokens;
        mean.put(vertex, tokens);
      }
    }
  }

  private double meanOn(Edge edge) {
    return mean.getOrDefault(edge.from, 0.0) * edge.probability * edge.from.passes();
  }

  private double tokensAt(
      Vertex vertex, ToDoubleFunction<Edge> tokensOn, Map<Vertex, Double> known) {
    DoubleStream ways =
        vertex.in.stream().filter(edge -> members.contains(edge.from)).mapToDouble(tokensOn);
    AwaitedTokens awaited = vertex.awaited;
    double tokens = vertex.kind == Kind.JOIN && awaited == null ? ways.min().orElse(0) : ways.sum();
    if (awaited != null && members.contains(awaited.fork)) {
      tokens = Math.min(tokens, known.getOrDefault(awaited.fork, 0.0));
    }
    return Math.min(MOST_TOKENS, vertex.equals(entry) ? tokens + 1 : tokens);
  }
}
