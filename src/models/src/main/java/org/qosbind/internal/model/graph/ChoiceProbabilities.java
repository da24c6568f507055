package org.qosbind.internal.model.graph;

import static org.qosbind.internal.model.graph.Remarks.LOOP_COUNT;
import static org.qosbind.internal.model.graph.Remarks.PROBABILITY;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Numbers;

/** The one place that decides each choice's probabilities and each loop's rounds. */
final class ChoiceProbabilities {
  private static final double NOISE = 1e-9;

  /** Lets probabilities that users have rounded, such as three times 33.3%, sum to 1. */
  private static final double ROUNDING = 0.0015;

  /**
   * The least probability of a declared flow that was never taken. It may be a cycle's only exit.
   */
  private static final double LEAST = 1e-9;

  /** See {@link FlowGraph#shares()}. */
  final Map<Vertex, Map<String, Double>> shares = new LinkedHashMap<>();

  private final FlowGraph graph;
  private final FlowOrder flowOrder;
  private final Map<String, Double> probabilities;
  private final Map<String, Integer> loopCounts;
  private final Map<String, Double> counted;
  private final Map<Edge, Double> stated = new HashMap<>();
  private final Map<Vertex, List<Cycle>> countedAt = new HashMap<>();
  private final List<CountedLoop> loops = new ArrayList<>();

  ChoiceProbabilities(
      FlowGraph graph,
      FlowOrder flowOrder,
      Map<String, Double> probabilities,
      Map<String, Integer> loopCounts,
      Map<String, Double> counted) {
    this.graph = graph;
    this.flowOrder = flowOrder;
    this.probabilities = probabilities;
    this.loopCounts = loopCounts;
    this.counted = counted;
  }

  /** Gives every edge its probability, and returns the loops that have a count. */
  List<CountedLoop> decide() {
    // In the order of the flow, so a choice's own probabilities are known before its flow back.
    for (Vertex vertex : flowOrder.reached) {
      for (Edge edge : vertex.out) {
        edge.uncountedFlow = edge.back ? edge.element : "";
        readProbability(edge);
      }
    }
    for (Vertex vertex : flowOrder.reached) {
      vertex.out.stream().filter(e -> loopCounts.containsKey(e.element)).forEach(this::readCount);
    }
    flowOrder.reached.stream().filter(Vertex::isChoice).forEach(this::decideChoice);
    return loops;
  }

  private void readProbability(Edge edge) {
    Double probability = probabilities.get(edge.element);
    if (probability == null) {
      return;
    }
    if (edge.from.isChoice() && (edge.from.out.size() > 1 || !edge.back)) {
      stated.put(edge, probability);
    } else if (edge.back) {
      Cycle.of(edge, flowOrder)
          .ifPresentOrElse(
              cycle -> stateAtDecider(cycle, probability),
              () -> error(edge, PROBABILITY, "no choice leaves this loop, so it always goes back"));
    } else {
      error(
          edge,
          PROBABILITY,
          "this flow leaves no choice and does not go back. Put the probability on a flow out of"
              + " an exclusive gateway, or on a boundary or start event");
    }
  }

  private void stateAtDecider(Cycle cycle, double probability) {
    List<Edge> open = cycle.staying().stream().filter(e -> !stated.containsKey(e)).toList();
    double left = probability - statedSum(cycle.staying());
    if (left < -NOISE || (open.isEmpty() && left > NOISE)) {
      error(
          cycle.flow(),
          PROBABILITY,
          "it differs from the probability of " + names(cycle.staying()) + ". Keep one of them");
    } else {
      open.forEach(edge -> stated.put(edge, Math.max(0, left) / open.size()));
    }
  }

  private void readCount(Edge flow) {
    Cycle cycle = Cycle.of(flow, flowOrder).orElse(null);
    if (cycle == null) {
      error(
          flow,
          LOOP_COUNT,
          flow.back
              ? "no choice leaves this loop, so it cannot stop at a count"
              : "this flow does not go back. Put the count on the flow that closes a loop");
      return;
    }
    List<Cycle> others = countedAt.computeIfAbsent(cycle.decider(), v -> new ArrayList<>());
    for (Cycle other : others) {
      if (other.staying().stream().anyMatch(cycle.staying()::contains)) {
        keepLarger(others, other, cycle);
        return;
      }
    }
    if (repeats(cycle) < 0) {
      error(flow, LOOP_COUNT, "the body runs before the choice, so the count must be at least 1");
    } else {
      cycle.back().uncountedFlow = "";
      others.add(cycle);
    }
  }

  /** One choice decides on the rounds of both cycles, so they have one counter. */
  private void keepLarger(List<Cycle> cycles, Cycle known, Cycle cycle) {
    cycle.back().uncountedFlow = "";
    if (repeats(cycle) > repeats(known)) {
      cycles.set(cycles.indexOf(known), cycle);
    }
    if (repeats(cycle) != repeats(known)) {
      graph.remarks.warning(
          cycle.flow().element,
          LOOP_COUNT,
          "this loop has another count on '"
              + known.flow().element
              + "'. The plan takes the larger one, so the result is an upper bound");
    }
  }

  /** How often the decider may stay in the loop. */
  private int repeats(Cycle cycle) {
    int count = Math.min(loopCounts.getOrDefault(cycle.flow().element, 1), Node.Loop.UNCOUNTED - 1);
    return cycle.testsFirst() ? count : count - 1;
  }

  private void decideChoice(Vertex choice) {
    List<Cycle> cycles = new ArrayList<>(countedAt.getOrDefault(choice, List.of()));
    cycles.sort(Comparator.comparingInt(Cycle::size));
    Set<Edge> certain = new HashSet<>();
    cycles.stream().filter(this::runsToItsCount).forEach(cycle -> certain.addAll(cycle.staying()));
    share(choice.out.stream().filter(edge -> !certain.contains(edge)).toList(), certain.isEmpty());
    boolean countable =
        choice.out.size() > 1
            && choice.out.stream().map(edge -> edge.element).distinct().count()
                == choice.out.size();
    boolean measured = countable && takeCounted(choice);
    if (measured) {
      certain.clear();
    }
    Map<String, Double> ways = new LinkedHashMap<>();
    double undecided = 1;
    Vertex rest = choice;
    for (Cycle cycle : cycles) {
      if (rest.heldBy != null) {
        rest = passOn(rest);
      }
      double all = Edge.total(rest.out.stream().filter(e -> !certain.contains(e)).toList());
      double stay = all > 0 ? Math.min(1, Edge.total(cycle.staying()) / all) : 0;
      double probability = certain.containsAll(cycle.staying()) ? 1 : stay;
      if (measured) {
        probability = Rounds.probability(stay, repeats(cycle));
      }
      CountedLoop loop = new CountedLoop(graph, cycle, rest, probability, repeats(cycle));
      loops.add(loop);
      double staying = undecided * Rounds.shareThatStays(probability, repeats(cycle));
      note(ways, loop.stay, staying);
      undecided -= staying;
      rest = loop.leave;
    }
    Edge.normalise(rest.out);
    note(ways, rest, undecided);
    if (countable) {
      shares.put(choice, ways);
    }
  }

  private static void note(Map<String, Double> ways, Vertex from, double share) {
    from.out.forEach(edge -> ways.put(edge.element, share * edge.probability));
  }

  /** Gives the edges their counted shares, if all have one; one without an element has the rest. */
  private boolean takeCounted(Vertex choice) {
    if (!choice.out.stream().allMatch(e -> e.element.isEmpty() || counted.containsKey(e.element))) {
      return false;
    }
    double rest =
        1 - choice.out.stream().mapToDouble(edge -> counted.getOrDefault(edge.element, 0.0)).sum();
    for (Edge edge : choice.out) {
      double least = edge.probability > 0 ? LEAST : 0;
      edge.probability = Math.max(least, counted.getOrDefault(edge.element, rest));
    }
    return true;
  }

  /** Whether another round has no probability: none stated, and none implied by the other flows. */
  private boolean runsToItsCount(Cycle cycle) {
    List<Edge> others =
        cycle.decider().out.stream().filter(edge -> !cycle.staying().contains(edge)).toList();
    boolean implied =
        others.stream().allMatch(stated::containsKey) && statedSum(others) < 1 - NOISE;
    boolean derived =
        cycle.staying().stream().anyMatch(edge -> edge.rare ? edge.weight > 0 : edge.weight != 1);
    return !implied && !derived && cycle.staying().stream().noneMatch(stated::containsKey);
  }

  /** Gives the edges what is stated, and the rest to the others by their weights. */
  private void share(List<Edge> edges, boolean wholeChoice) {
    List<Edge> given = edges.stream().filter(stated::containsKey).toList();
    long open = edges.stream().filter(edge -> !stated.containsKey(edge) && !edge.rare).count();
    double sum = statedSum(given);
    if (sum > 1 + NOISE) {
      sumError(given, sum, "which is above 1");
    } else if (wholeChoice && open == 0 && !given.isEmpty() && sum < 1 - ROUNDING) {
      sumError(given, sum, "not 1. Leave one out, and it takes the rest");
    }
    double rest = sum > 1 - NOISE ? 0 : 1 - sum;
    double weights =
        edges.stream().filter(e -> !stated.containsKey(e)).mapToDouble(e -> e.weight).sum();
    for (Edge edge : edges) {
      double even = edge.rare || open == 0 ? 0 : 1.0 / (double) open;
      double share = weights > 0 ? edge.weight / weights : even;
      edge.probability = stated.getOrDefault(edge, rest * share);
    }
  }

  /** Moves a vertex's edges to a new vertex behind it. */
  private Vertex passOn(Vertex vertex) {
    Vertex next = graph.addBeside(vertex);
    List.copyOf(vertex.out).forEach(edge -> edge.move(next, edge.to));
    new Edge(vertex, next);
    return next;
  }

  private double statedSum(Collection<Edge> edges) {
    return edges.stream().mapToDouble(edge -> stated.getOrDefault(edge, 0.0)).sum();
  }

  private void sumError(List<Edge> given, double sum, String fault) {
    String total = Numbers.rounded(sum, 10);
    String message = "the probabilities of " + names(given) + " sum to " + total + ", " + fault;
    graph.remarks.error(given.get(0).from.element, PROBABILITY, message);
  }

  private void error(Edge edge, String property, String message) {
    graph.remarks.error(edge.element, property, message);
  }

  private static String names(List<Edge> edges) {
    return edges.stream().map(edge -> "'" + edge.element + "'").collect(Collectors.joining(", "));
  }
}
