package org.qosbind.internal.model.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Gives each counted loop its region, such that any two regions are nested or apart. A loop lies
 * inside each loop that holds its decider, and its count starts anew in each round of those.
 */
final class LoopNesting {
  private LoopNesting() {}

  static void enclose(FlowGraph graph, FlowOrder flowOrder, List<CountedLoop> loops) {
    Set<Edge> counted = loops.stream().map(loop -> loop.back).collect(Collectors.toSet());
    for (CountedLoop loop : loops) {
      // A body may branch and come back by several flows, of which only one states the count.
      Vertex head = loop.back.to;
      for (Edge back : head.in) {
        if (back.equals(loop.back) || (back.back && follows(back, loop.stay, flowOrder))) {
          loop.region.addAll(flowOrder.between(head, back.from, edge -> !counted.contains(edge)));
        }
      }
    }
    Map<Vertex, CountedLoop> outermost = new HashMap<>();
    for (CountedLoop loop : innerFirst(loops)) {
      Set<CountedLoop> inside = new LinkedHashSet<>();
      loop.region.forEach(vertex -> inside.add(outermost.getOrDefault(vertex, loop)));
      inside.remove(loop);
      for (CountedLoop inner : inside) {
        loop.region.addAll(inner.region);
        loop.region.addAll(inner.gates);
      }
      for (Vertex vertex : loop.region) {
        outermost.put(vertex, loop);
        addGate(graph, loop, vertex);
      }
    }
  }

  private static boolean follows(Edge back, Vertex vertex, FlowOrder flowOrder) {
    return flowOrder.between(back.to, back.from, edge -> !edge.back).contains(vertex);
  }

  private static void addGate(FlowGraph graph, CountedLoop loop, Vertex vertex) {
    List<Edge> entries = vertex.in.stream().filter(e -> !loop.region.contains(e.from)).toList();
    // The ways into a join must stay apart.
    List<List<Edge>> groups =
        vertex.kind == Vertex.Kind.JOIN || entries.isEmpty()
            ? entries.stream().map(List::of).toList()
            : List.of(entries);
    for (List<Edge> group : groups) {
      Vertex gate = graph.addBeside(vertex);
      gate.heldBy = loop;
      loop.gates.add(gate);
      group.forEach(edge -> edge.move(edge.from, gate));
      new Edge(gate, vertex);
    }
  }

  private static List<CountedLoop> innerFirst(List<CountedLoop> loops) {
    Map<CountedLoop, Integer> waitsFor = new HashMap<>();
    Map<CountedLoop, List<CountedLoop>> around = new HashMap<>();
    for (CountedLoop outer : loops) {
      for (Vertex vertex : outer.region) {
        CountedLoop inner = vertex.heldBy;
        if (inner != null && !inner.equals(outer) && inner.decider.equals(vertex)) {
          waitsFor.merge(outer, 1, Integer::sum);
          around.computeIfAbsent(inner, loop -> new ArrayList<>()).add(outer);
        }
      }
    }
    TreeSet<CountedLoop> open =
        new TreeSet<>(
            Comparator.<CountedLoop>comparingInt(loop -> waitsFor.getOrDefault(loop, 0))
                .thenComparingInt(loop -> loop.region.size())
                .thenComparingInt(loop -> loop.decider.id));
    open.addAll(loops);
    List<CountedLoop> order = new ArrayList<>();
    while (!open.isEmpty()) {
      CountedLoop next = open.first();
      open.remove(next);
      order.add(next);
      for (CountedLoop outer : around.getOrDefault(next, List.of())) {
        if (open.remove(outer)) {
          waitsFor.merge(outer, -1, Integer::sum);
          open.add(outer);
        }
      }
    }
    return order;
  }
}
